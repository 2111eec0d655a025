import { afterEach, expect, test, vi } from 'vitest';
import { DEFAULT_EXPERIMENT, DEFAULT_SIMULATION } from '../../../src/experiment/defaults.ts';
import { createAcquisitionBuilder } from '../../../src/live/acquisition.ts';
import { useResults } from '../../../src/state/results.ts';
import { useSweep } from '../../../src/state/sweep.ts';
import { useView } from '../../../src/state/view.ts';
import { fileName } from '../../../src/ui/export/download.ts';
import { figureOf, itemsOf, usualItems } from '../../../src/ui/export/figure.ts';
import { plottedExperiment } from '../../../src/ui/export/saveChart.ts';
import { savePanel } from '../../../src/ui/export/savePanel.ts';
import { printFigure } from '../../../src/ui/export/sheet.ts';
import { titleFor, withSnapshot } from '../../../src/ui/export/snapshot.ts';
import { useNotices } from '../../../src/state/notices.ts';

vi.mock('../../../src/ui/plots/plotly.ts', () => ({}));
vi.mock('../../../src/ui/theme.ts', () => ({ PALETTES: { light: {} } }));
afterEach(() => vi.unstubAllGlobals());

const simulation = { ...DEFAULT_SIMULATION, size: 40, bins: 40, views: 10 };
const simulated = await createAcquisitionBuilder([], 'wasm').build(simulation);
const image = Float32Array.from({ length: 1600 }, (_, i) => i);
const scanOf = (name) => ({ kind: 'measured', files: [{ name, size: 1 }], options: {} });

/** With a `name`, slice 7 of a measured stack whose pixels are 1 mm. */
function snapshot({ name, single, view } = {}) {
  const source = name ? scanOf(name) : simulation;
  const findings = { slice: { value: 7 }, binSize: { value: 1, unit: 'mm' } };
  const acquisition = { ...simulated, source, measured: name && { slices: 9, findings } };
  const experiment = { ...DEFAULT_EXPERIMENT, source, single };
  const runs = experiment.sides.map((side, i) =>
    single && i > 0
      ? undefined
      : {
          acquisition,
          side,
          model: experiment.model,
          settings: experiment.weights,
          weights: { lambda: 0.25, dataWeight: 1, ridge: 0.01, epsilon: 0.02 },
          image,
          status: i ? 'running' : 'converged',
          curve: [{ iteration: 12, objective: 3, residual: 0.02, error: name ? undefined : 0.5 }],
        },
  );
  return { acquisition, runs, experiment, view: { ...useView.getInitialState(), ...view } };
}

const plain = (words) => words.replaceAll('\u00a0', ' ');
const usualFigure = (of) => figureOf(of, usualItems(of), 'whole');

test('a single run’s figure has its FBP and result, with name, slice, λ, units and a scale bar', () => {
  const of = snapshot({
    name: 'tooth.h5',
    single: true,
    view: { colourMap: 'magma', windows: { image: [1, 2] } },
  });
  const { title, tiles, charts } = usualFigure(of);
  expect([title, ...tiles.map((tile) => tile.title)]).toEqual([
    'tooth, slice 7',
    'FBP',
    'TV, exact adjoint',
  ]);
  expect(plain(tiles[1].caption)).toBe('λ = 0.25, residual 2%, 12 iterations');
  expect(tiles[1]).toMatchObject({
    unit: 'mm⁻¹',
    colours: 'magma',
    window: [1, 2],
    scaleBar: { label: '10 mm', share: 0.25 },
  });
  expect(charts).toEqual([]);
  expect(itemsOf(of).panels.map(({ name }) => name)).toEqual([
    'Sinogram',
    'FBP',
    'Reconstruction',
    'Residual',
  ]);
});

test('a comparison’s figure has both runs, says which is unfinished, and names a run that it only draws on', () => {
  const { title, tiles, charts } = usualFigure(snapshot());
  expect([title, ...[...tiles, ...charts].map((part) => part.title)]).toEqual([
    'Shepp-Logan',
    'Phantom',
    'Left: TV, exact adjoint',
    'Right: TV, line',
    'Difference',
    'Relative error',
    'Objective',
  ]);
  expect(plain(tiles[2].caption)).toBe('λ = 0.25, error 50%, unfinished after 12 iterations');
  const notesOf = (...items) => plain(figureOf(snapshot(), items, 'whole').notes.join('\n'));
  expect(notesOf('left', 'difference')).toContain('Right: TV, line; λ = 0.25');
  expect(notesOf('fbp')).not.toContain('λ');
});

test.each([
  ['zoom', [10, 10, 25 * 40 + 5], '2 px', 'columns 5–14, rows 25–34'],
  ['region', [21, 5, 4 * 40 + 10], '5 px', 'columns 10–30, rows 4–8'],
])(
  'a crop to the %s cuts the images, shortens the scale bar and is stated',
  (crop, expected, label, words) => {
    const viewports = { ...useView.getState().viewports, image: { zoom: 4, centre: [0.25, 0.75] } };
    const region = [
      [0.76, 0.11],
      [0.26, 0.21],
    ];
    const { tiles, notes } = figureOf(
      snapshot({ view: { viewports, region } }),
      ['left', 'sinogram', 'difference'],
      crop,
    );
    const [sinogram, { layer, scaleBar }, difference] = tiles;
    expect([layer.width, layer.height, layer.values[0]]).toEqual(expected);
    expect(difference.layer.minus).toEqual(layer.values);
    expect([sinogram.layer.width, sinogram.scaleBar, scaleBar.label]).toEqual([
      40,
      undefined,
      label,
    ]);
    expect(notes.at(-1)).toContain(words);
  },
);

test.each([
  [['left']],
  [['fbp', 'left', 'right', 'difference', 'sinogram', 'left-error', 'right-error']],
])('no words of %j leave the sheet or touch, however long the name', async (items) => {
  const boxes = [];
  const context = new Proxy(
    {
      measureText: (text) => ({ width: 0.6 * parseInt(context.font.slice(4), 10) * text.length }),
      fillText: (text, x, y) =>
        boxes.push({ text, x, y, right: x + context.measureText(text).width }),
      getTransform: () => ({ a: 1 }),
      createLinearGradient: () => ({ addColorStop() {} }),
      getImageData: (_x, _y, width, height) => ({ width, height }),
    },
    { get: (known, name) => known[name] ?? (() => {}) },
  );
  vi.stubGlobal('OffscreenCanvas', function (width, height) {
    return { width, height, getContext: () => context };
  });
  vi.stubGlobal('ImageData', function (width, height) {
    return { data: new Uint8ClampedArray(4 * width * height) };
  });
  const name = `${'long_'.repeat(40)} and more`;
  const { width, height } = await printFigure(figureOf(snapshot({ name }), items, 'whole'), 1);
  expect(boxes.map(({ text }) => text).join('')).toContain('long_'.repeat(40));
  expect(boxes.filter(({ y, right }) => right > width || y > height)).toEqual([]);
  const touch = (a, b) => a !== b && Math.abs(a.y - b.y) < 11 && a.x < b.right && b.x < a.right;
  expect(boxes.filter((a) => boxes.some((b) => touch(a, b)))).toEqual([]);
});

test.each([
  ['htc2022_ta.mat', 'htc2022_ta-figure.png'],
  ['<..Zähne>:"歯"?\u202e.npy', 'zähne-歯-figure.png'],
  ['%%%.npy', 'figure.png'],
  [`${'a'.repeat(300)}.npy`, `${'a'.repeat(48)}-figure.png`],
])('an export of %s has a safe name', (name, expected) => {
  expect(fileName(titleFor(scanOf(name), 'figure'), 'png')).toBe(expected);
});

test('an export with nothing to hold says why', () => {
  const refusal = () => {
    withSnapshot((taken) => savePanel(taken, 'left', 'png', 'whole'));
    return useNotices.getState().notices.at(-1).text;
  };
  expect(refusal()).toContain('the scan is still being prepared');
  useResults.setState({ acquisition: simulated, experiment: snapshot().experiment });
  expect(refusal()).toBe('“Left reconstruction” has no picture yet.');
});

test('a sweep’s plot holds the sweep’s experiment, and not that of the runs', () => {
  const [shown, swept] = [snapshot(), snapshot({ name: 'a.npy' })];
  useResults.setState({ experiment: shown.experiment });
  useSweep.setState({ of: { experiment: swept.experiment } });
  expect(plottedExperiment()).toEqual(shown.experiment);
  useView.setState({ tab: 'sweep' });
  expect(plottedExperiment()).toBe(swept.experiment);
});
