/** What each panel shows. */
import { useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Scene } from '../../experiment/live/scene.ts';
import { sideName } from '../../experiment/names.ts';
import { imagePicture, sinogramPicture, type Window } from '../../experiment/picture.ts';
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
  window: Window;
}

type Runs = readonly (RunResult | undefined)[];
type Content = Omit<Panel, 'id'>;

const NO_WINDOW: Window = [0, 1];

function picture(title: string, hint: string, scene?: Scene, values?: Float32Array): Content {
  const layer = scene && values && imagePicture(scene.subject.scan.geometry, values);
  return {
    title,
    hint,
    space: 'image',
    scale: 'image',
    colours: 'grey',
    layer,
    window: scene?.imageWindow ?? NO_WINDOW,
  };
}

function errorLayer(run: RunResult | undefined): Layer | undefined {
  if (!run) return undefined;
  const { geometry, truth } = run.scene.subject.scan;
  if (run.misfit) return sinogramPicture(geometry, run.misfit);
  return { ...imagePicture(geometry, run.image), minus: truth, absolute: true };
}

function errorMap(index: 0 | 1, runs: Runs): Content {
  const layers = SIDES.map((i) => errorLayer(runs[i]));
  const measured = runs[index]?.misfit !== undefined;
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
    ? { ...imagePicture(right.scene.subject.scan.geometry, right.image), minus: left.image }
    : undefined;
  // Results that agree to rounding error must look it.
  const window = spanningWindow([layer], true, 0.002 * (right?.scene.imageWindow[1] ?? 0));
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

function contentOf(id: PanelId, scene: Scene | undefined, runs: Runs): Content {
  const scan = scene?.subject.scan;
  switch (id) {
    case 'phantom':
      return picture('Phantom', 'The true object', scene, scan?.truth);
    case 'fbp':
      return picture('FBP', 'Filtered backprojection with the Ram-Lak filter', scene, scene?.fbp);
    case 'sinogram':
      return {
        title: 'Sinogram',
        hint: 'Line integrals, views down in order of angle and bins across',
        space: 'sinogram',
        scale: 'sinogram',
        colours: 'grey',
        layer: scan && sinogramPicture(scan.geometry, scan.sinogram),
        window: scene?.sinogramWindow ?? NO_WINDOW,
      };
    case 'left':
    case 'right': {
      const index = id === 'left' ? 0 : 1;
      const run = runs[index];
      return picture(
        `${SIDE_NAMES[index]} reconstruction`,
        run ? sideName(run.side) : '',
        run?.scene,
        run?.image,
      );
    }
    case 'left-error':
      return errorMap(0, runs);
    case 'right-error':
      return errorMap(1, runs);
    case 'difference':
      return difference(runs);
  }
}

export function panelOf(
  id: PanelId,
  scene: Scene | undefined,
  runs: Runs,
  windows = useView.getState().windows,
): Panel {
  const content = contentOf(id, scene, runs);
  return { id, ...content, window: windows[content.scale] ?? content.window };
}

export function usePanel(id: PanelId): Panel {
  const ofScene = id === 'phantom' || id === 'sinogram' || id === 'fbp';
  const scene = useResults((state) => state.scene);
  const runs = useResults(
    useShallow((state) =>
      state.runs.map((run, i) => (ofScene || id === (i ? 'left' : 'right') ? undefined : run)),
    ),
  );
  const windows = useView((state) => state.windows);
  const early = useResults((state) => (id === 'phantom' ? state.firstPhantom : undefined));
  return useMemo(() => {
    const panel = panelOf(id, scene, runs, windows);
    return early ? { ...panel, layer: early } : panel;
  }, [id, scene, runs, windows, early]);
}
