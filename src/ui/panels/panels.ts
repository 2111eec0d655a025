/** What each panel shows. */
import { useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { imagePicture, sinogramPicture, type DisplayWindow } from '../../core/picture.ts';
import { sideName } from '../../experiment/names.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import { SIDE_NAMES, SIDES } from '../../state/experiment.ts';
import { useResults, type RunResult } from '../../state/results.ts';
import { useView, type Scale, type Space } from '../../state/view.ts';
import type { Colours } from './colours.ts';
import { spanningWindow, type Layer } from './layer.ts';

export type PanelId =
  'phantom' | 'sinogram' | 'fbp' | 'left' | 'right' | 'left-error' | 'right-error' | 'difference';

export interface Panel {
  id: PanelId;
  title: string;
  /** What the values are. */
  hint: string;
  space: Space;
  scale: Scale;
  colours: Colours;
  layer?: Layer;
  window: DisplayWindow;
}

type Runs = readonly (RunResult | undefined)[];
type Content = Omit<Panel, 'id'>;

const NO_WINDOW: DisplayWindow = [0, 1];

function picture(
  title: string,
  hint: string,
  acquisition?: Acquisition,
  values?: Float32Array,
): Content {
  const layer = acquisition && values && imagePicture(acquisition.prepared.scan.geometry, values);
  return {
    title,
    hint,
    space: 'image',
    scale: 'image',
    colours: 'grey',
    layer,
    window: acquisition?.imageWindow ?? NO_WINDOW,
  };
}

function errorLayer(run: RunResult | undefined): Layer | undefined {
  if (!run) return undefined;
  const { geometry, truth } = run.acquisition.prepared.scan;
  if (run.misfit) return sinogramPicture(geometry, run.misfit);
  return { ...imagePicture(geometry, run.image), minus: truth, absolute: true };
}

function errorMap(index: 0 | 1, runs: Runs, acquisition?: Acquisition): Content {
  const layers = SIDES.map((i) => errorLayer(runs[i]));
  const measured = (runs[index]?.acquisition ?? acquisition)?.measured !== undefined;
  return {
    title: `${SIDE_NAMES[index]} ${measured ? 'residual' : 'error'}`,
    hint: measured ? 'Rx − z, views down and bins across' : '|reconstruction − phantom|',
    space: measured ? 'sinogram' : 'image',
    scale: 'error',
    colours: measured ? 'signed' : 'heat',
    layer: layers[index],
    window: spanningWindow(layers, measured),
  };
}

function difference([left, right]: Runs): Content {
  // While a change of scan has reached one side only, the two cannot be compared.
  const comparable = left && right && left.image.length === right.image.length;
  const layer = comparable
    ? { ...imagePicture(right.acquisition.prepared.scan.geometry, right.image), minus: left.image }
    : undefined;
  // Results that agree to rounding error must look it.
  const window = spanningWindow([layer], true, 0.002 * (right?.acquisition.imageWindow[1] ?? 0));
  return {
    title: 'Difference',
    hint: 'Right minus left',
    space: 'image',
    scale: 'difference',
    colours: 'signed',
    layer,
    window,
  };
}

function contentOf(id: PanelId, acquisition: Acquisition | undefined, runs: Runs): Content {
  const scan = acquisition?.prepared.scan;
  switch (id) {
    case 'phantom':
      return picture('Phantom', 'The true object', acquisition, scan?.truth);
    case 'fbp':
      return picture(
        'FBP',
        `Filtered backprojection with the Ram-Lak filter${acquisition?.prepared.matrices ? ', from the geometry and not your matrices' : ''}`,
        acquisition,
        acquisition?.fbp,
      );
    case 'sinogram':
      return {
        title: 'Sinogram',
        hint: 'Line integrals, views down in order of angle and bins across',
        space: 'sinogram',
        scale: 'sinogram',
        colours: 'grey',
        layer: scan && sinogramPicture(scan.geometry, scan.sinogram),
        window: acquisition?.sinogramWindow ?? NO_WINDOW,
      };
    case 'left':
    case 'right': {
      const index = id === 'left' ? 0 : 1;
      const run = runs[index];
      return picture(
        `${SIDE_NAMES[index]} reconstruction`,
        run ? sideName(run.side, run.model) : '',
        run?.acquisition,
        run?.image,
      );
    }
    case 'left-error':
      return errorMap(0, runs, acquisition);
    case 'right-error':
      return errorMap(1, runs, acquisition);
    case 'difference':
      return difference(runs);
  }
}

export function panelOf(
  id: PanelId,
  acquisition: Acquisition | undefined,
  runs: Runs,
  windows = useView.getState().windows,
): Panel {
  const content = contentOf(id, acquisition, runs);
  return { id, ...content, window: windows[content.scale] ?? content.window };
}

export function usePanel(id: PanelId): Panel {
  const ofAcquisition = id === 'phantom' || id === 'sinogram' || id === 'fbp';
  const acquisition = useResults((state) => state.acquisition);
  const runs = useResults(
    useShallow((state) =>
      state.runs.map((run, i) =>
        ofAcquisition || id === (i ? 'left' : 'right') ? undefined : run,
      ),
    ),
  );
  const windows = useView((state) => state.windows);
  const glimpse = useResults((state) => (state.glimpse?.of === id ? state.glimpse : undefined));
  return useMemo(() => {
    const panel = panelOf(id, acquisition, runs, windows);
    if (!glimpse) return panel;
    return { ...panel, layer: glimpse.picture, window: windows.image ?? glimpse.window };
  }, [id, acquisition, runs, windows, glimpse]);
}
