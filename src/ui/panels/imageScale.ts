/** The window and the colours that the phantom, the FBP and both reconstructions share. */
import { useShallow } from 'zustand/react/shallow';
import type { DisplayWindow } from '../../core/picture.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import { widened } from '../../live/reach.ts';
import { useResults, type Runs } from '../../state/results.ts';
import { useView } from '../../state/view.ts';

export const NO_WINDOW: DisplayWindow = [0, 1];

/** Only the runs on this scan count. */
export function automaticImageWindow(scan: Acquisition, runs: Runs): DisplayWindow {
  const reaches = runs.flatMap((run) =>
    run?.acquisition === scan && run.reach ? [run.reach] : [],
  );
  return widened(scan.imageWindow, reaches);
}

export function useAutomaticWindow(): DisplayWindow {
  return useResults(
    useShallow(({ acquisition, runs, glimpse }) =>
      acquisition ? automaticImageWindow(acquisition, runs) : (glimpse?.window ?? NO_WINDOW),
    ),
  );
}

/** What `ColourBar`, `WindowEditor` and `Raster` need to match the large pictures. */
export function useImageScale() {
  const automatic = useAutomaticWindow();
  const window = useView((state) => state.windows.image) ?? automatic;
  const colours = useView((state) => state.colourMap);
  return { scale: 'image', window, colours } as const;
}
