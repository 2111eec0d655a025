/** What each panel shows. */
import { useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { DisplayWindow } from '../../core/picture.ts';
import { dataCut, imageCut, placeInData, USUAL_CUT, type Cut } from '../../core/volume/cut.ts';
import { isVolume, shapeOf } from '../../core/volume/geometry.ts';
import { sideName } from '../../experiment/names.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import { same, SIDE_NAMES, SIDES } from '../../state/experiment.ts';
import { geometryOf, useResults, type RunResult, type Runs } from '../../state/results.ts';
import { useView, type Scale, type Space, type View } from '../../state/view.ts';
import type { Colours } from './colours.ts';
import { automaticImageWindow, NO_WINDOW, useAutomaticWindow } from './imageScale.ts';
import { spanningWindow, type Layer, type Values } from './layer.ts';
import { unitsOf, type Units } from './units.ts';

export type PanelId =
  'phantom' | 'sinogram' | 'fbp' | 'left' | 'right' | 'left-error' | 'right-error' | 'difference';

export interface Panel {
  id: PanelId;
  title: string;
  /** What the values are. */
  hint: string;
  /** Which part of a volume's data this is. */
  note?: string;
  space: Space;
  scale: Scale;
  colours: Colours;
  /** Of a volume, the plane that is looked at. */
  layer?: Layer;
  window: DisplayWindow;
  /** Of an image, once its scan is known. */
  units?: Units;
}

/** All that a panel draws on, and the scan that gives it its shape. */
type Whole = Values & { of: Acquisition };
type Content = Omit<Panel, 'id' | 'layer'> & { whole?: Whole };

function picture(
  title: string,
  hint: string,
  acquisition?: Acquisition,
  values?: Float32Array,
): Content {
  const whole = acquisition && values && { of: acquisition, values };
  return {
    title,
    hint,
    space: 'image',
    scale: 'image',
    colours: 'grey',
    whole,
    window: acquisition?.imageWindow ?? NO_WINDOW,
  };
}

function errorOf(run: RunResult | undefined): Whole | undefined {
  if (!run) return undefined;
  const { acquisition: of, misfit, image } = run;
  if (misfit) return { of, values: misfit };
  return { of, values: image, minus: of.prepared.scan.truth, absolute: true };
}

function errorMap(index: 0 | 1, runs: Runs, acquisition?: Acquisition): Content {
  const errors = SIDES.map((i) => errorOf(runs[i]));
  const measured = (runs[index]?.acquisition ?? acquisition)?.measured !== undefined;
  return {
    title: `${SIDE_NAMES[index]} ${measured ? 'residual' : 'error'}`,
    hint: measured ? 'Rx − z, views down and bins across' : '|reconstruction − phantom|',
    space: measured ? 'sinogram' : 'image',
    scale: 'error',
    colours: measured ? 'signed' : 'heat',
    whole: errors[index],
    window: spanningWindow(errors, measured),
  };
}

const shapeOfRun = ({ acquisition }: RunResult) => shapeOf(geometryOf(acquisition));

function difference([left, right]: Runs): Content {
  // While a change of scan has reached one side only, the two cannot be compared.
  const comparable = left && right && same(shapeOfRun(left), shapeOfRun(right));
  const whole = comparable
    ? { of: right.acquisition, values: right.image, minus: left.image }
    : undefined;
  // Results that agree to rounding error must look it.
  const window = spanningWindow([whole], true, 0.002 * (right?.acquisition.imageWindow[1] ?? 0));
  return {
    title: 'Difference',
    hint: 'Right minus left',
    space: 'image',
    scale: 'difference',
    colours: 'signed',
    whole,
    window,
  };
}

/** What the plane of the data is called. */
function dataNames(acquisition: Acquisition | undefined, cut: Cut) {
  const geometry = acquisition && geometryOf(acquisition);
  const hint = 'Line integrals, views down in order of angle and bins across';
  if (!geometry || !isVolume(geometry)) return { title: 'Sinogram', hint };
  const { index } = placeInData(geometry, cut);
  if (cut.plane === 'axial')
    return {
      title: 'Sinogram',
      hint: `${hint}, in the detector’s row ${index}`,
      note: `row ${index}`,
    };
  const note = `view at ${Math.round(geometry.anglesDeg[index])}°`;
  return {
    title: 'Radiograph',
    hint: `Line integrals, rows down and bins across, in the ${note}`,
    note,
  };
}

function contentOf(
  id: PanelId,
  acquisition: Acquisition | undefined,
  runs: Runs,
  cut: Cut,
): Content {
  const scan = acquisition?.prepared.scan;
  switch (id) {
    case 'phantom':
      return picture('Phantom', 'The true object', acquisition, scan?.truth);
    case 'fbp':
      return picture(
        scan?.geometry.beam === 'cone' ? 'FDK' : 'FBP',
        `Filtered backprojection with the Ram-Lak filter${acquisition?.prepared.matrices ? ', from the geometry and not your matrices' : ''}`,
        acquisition,
        acquisition?.fbp,
      );
    case 'sinogram':
      return {
        ...dataNames(acquisition, cut),
        space: 'sinogram',
        scale: 'sinogram',
        colours: 'grey',
        whole: acquisition && { of: acquisition, values: acquisition.prepared.scan.sinogram },
        window: acquisition?.sinogramWindow ?? NO_WINDOW,
      };
    case 'left':
    case 'right': {
      const index = id === 'left' ? 0 : 1;
      const run = runs[index];
      return picture(
        `${SIDE_NAMES[index]} reconstruction`,
        run ? sideName(run.side, run.model, run.acquisition.source) : '',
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

function layerOf({ of, values, minus, absolute }: Whole, space: Space, cut: Cut): Layer {
  const shown = (all: Float32Array) =>
    (space === 'image' ? imageCut : dataCut)(geometryOf(of), all, cut);
  return { ...shown(values), minus: minus && shown(minus).values, absolute };
}

/** How the user looks at the panels. What is left out is as the page begins. */
type Look = Partial<Pick<View, 'windows' | 'cut' | 'colourMap'>>;

export function panelOf(
  id: PanelId,
  acquisition: Acquisition | undefined,
  runs: Runs,
  { windows = {}, cut = USUAL_CUT, colourMap = 'grey' }: Look = useView.getState(),
): Panel {
  const { whole, ...content } = contentOf(id, acquisition, runs, cut);
  const layer = whole && layerOf(whole, content.space, cut);
  const units = whole && content.space === 'image' ? unitsOf(whole.of) : undefined;
  const panel = { id, ...content, layer, units };
  if (content.scale !== 'image')
    return { ...panel, window: windows[content.scale] ?? content.window };
  const automatic = whole ? automaticImageWindow(whole.of, runs) : content.window;
  return { ...panel, colours: colourMap, window: windows.image ?? automatic };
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
  const cut = useView((state) => state.cut);
  const colourMap = useView((state) => state.colourMap);
  // It depends on both runs, whose other changes must not repaint this panel.
  const automatic = useAutomaticWindow();
  const glimpse = useResults((state) => (state.glimpse?.of === id ? state.glimpse : undefined));
  return useMemo(() => {
    const image = windows.image ?? automatic;
    const panel = panelOf(id, acquisition, runs, {
      windows: { ...windows, image },
      cut,
      colourMap,
    });
    if (!glimpse) return panel;
    return { ...panel, layer: glimpse.picture, window: windows.image ?? glimpse.window };
  }, [id, acquisition, runs, windows, cut, colourMap, automatic, glimpse]);
}
