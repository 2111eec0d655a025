import { lazy } from 'react';
import { createRoot, type Root } from 'react-dom/client';
import { Guarded } from '../recovery/Guarded.tsx';

const FigureDialog = lazy(() => import('./FigureDialog.tsx'));

let root: Root | undefined;
let openings = 0;

/** The menu that opens it is gone by then, so the dialog has a root of its own. */
export function openFigure(): void {
  root ??= createRoot(document.body.appendChild(document.createElement('div')));
  const close = () => root?.render(null);
  root.render(
    <Guarded key={++openings} name="the figure" floating onClose={close}>
      <FigureDialog close={close} />
    </Guarded>,
  );
}
