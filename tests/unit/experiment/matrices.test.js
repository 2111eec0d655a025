/** Experiments on the user's own two matrices. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { applyForward } from '../../../src/core/operators/operator.ts';
import { probeMatrices, probePixel } from '../../../src/core/operators/pixelTaps.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { DEFAULT_EXPERIMENT, DEFAULT_SIMULATION } from '../../../src/experiment/defaults.ts';
import { experimentFromLink } from '../../../src/experiment/link.ts';
import { modelName, pairName, sideName } from '../../../src/experiment/names.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { openImageData } from '../../../src/io/open.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { previewMatrices } from '../../../src/live/matrixPreview.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { Reconstructor } from '../../../src/reconstruction/reconstructor.ts';
import { DEFAULT_SIDE, isMismatched } from '../../../src/reconstruction/settings.ts';
import { solve } from '../../../src/reconstruction/solve.ts';
import { openScan } from '../../../src/scan/importScan.ts';
import { runExperiment } from '../../../src/study/runExperiment.ts';
import { createScanBuilder } from '../../../src/study/scanBuilder.ts';
import { cli, report } from '../../support/cli.js';
import { scratchFolder } from '../../support/files.js';
import { noise, square } from '../../support/geometries.js';
import {
  marketBytes,
  matrixOf,
  npzBytes,
  savedMatrixFiles,
  transposeOf,
} from '../../support/matrices.js';

const GEOMETRY = square(16, 10);
const [A, V] = ['strip', 'line'].map((kind) => matrixOf(GEOMETRY, kind));

const market = (name, matrix) => bytesSource(name, marketBytes(matrix));
const json = (geometry) => bytesSource('g.json', Buffer.from(JSON.stringify(geometry)));
const filesFor = (geometry, back = (matrix) => matrix) => [
  market('A.mtx', matrixOf(geometry, 'strip')),
  market('V.mtx', back(matrixOf(geometry, 'line'))),
  json(geometry),
];

/** The files are A, V, the geometry and perhaps a sinogram. */
function experimentOn(files, { side, right, transposed } = {}) {
  const [forward, back, geometry, ...data] = files.map(({ name, size }) => ({ name, size }));
  const matrices = { forward, back, geometry, transposed };
  const both = { ...DEFAULT_SIDE, iterations: 15, ...side };
  return {
    ...DEFAULT_EXPERIMENT,
    source:
      data.length > 0
        ? { kind: 'measured', files: data, options: {}, matrices }
        : { ...DEFAULT_SIMULATION, matrices },
    sides: [both, { ...both, backprojector: 'own', ...right }],
  };
}

const run = (files, changes) => runExperiment(experimentOn(files, changes), { files });
const prepare = (files, changes) =>
  createScanBuilder(files).build(experimentOn(files, changes).source);

describe('a run', () => {
  test.each([
    ['V', filesFor(GEOMETRY), {}],
    ['V*', filesFor(GEOMETRY, transposeOf), {}],
    ['a blend', filesFor(GEOMETRY), { right: { blend: 2.5 } }],
    ['the correction', filesFor(GEOMETRY), { right: { correctEvery: 3 } }],
    ['SIRT', filesFor(GEOMETRY), { side: { method: 'sirt' } }],
    [
      'SciPy files',
      [bytesSource('a', npzBytes(A)), bytesSource('v', npzBytes(V)), json(GEOMETRY)],
      {},
    ],
  ])('with %s equals that on the kernels which the matrices hold', async (_, files, changes) => {
    const { prepared, runs } = await run(files, changes);
    const [left, right] = experimentOn(files, changes).sides;
    const builtIn = await runExperiment({
      ...DEFAULT_EXPERIMENT,
      source: { ...DEFAULT_SIMULATION, size: 16, bins: 16, views: 10 },
      sides: [left, { ...right, backprojector: 'line' }],
    });
    expect(prepared.warnings).toEqual([]);
    for (const i of [0, 1]) {
      expect(relativeError(runs[i].image, builtIn.runs[i].image)).toBeLessThan(1e-4);
      expect(runs[i].backend).toBe('reference');
    }
    expect(relativeError(runs[1].image, runs[0].image)).toBeGreaterThan(1e-3);
  });

  test('takes the phantom through the user’s A, on an oblong grid in any unit', async () => {
    const geometry = square(16, 10, { width: 20, pixelSize: 0.1, binSize: 0.15 });
    const files = [market('A.mtx', matrixOf(geometry, 'line')), ...filesFor(geometry).slice(1)];
    const { scan } = await createScanBuilder(files).build({
      ...experimentOn(files).source,
      sigma: 0,
    });
    const row = [...scan.truth.subarray(8 * 20, 9 * 20)];
    expect(row.findIndex(Boolean)).toBe(19 - row.findLastIndex(Boolean));
    const expected = applyForward(referenceProjector(geometry, 'line'), scan.truth);
    expect(relativeError(scan.sinogram, expected)).toBeLessThan(1e-6);
  });

  test.each([[[6, 16]], [[16, 6]], [[96]], [[96, 1]]])(
    'keeps a sinogram of shape %j with its rows of R, whatever the order of the angles',
    async (shape) => {
      const geometry = square(16, 6, { anglesDeg: [100, 0, 160, 40, 70, 130] });
      const truth = noise(256).map((value) => 2 + value);
      const z = applyForward(referenceProjector(geometry, 'strip'), truth);
      const stored = shape[0] === 16 ? z.map((_, i) => z[(i % 6) * 16 + Math.floor(i / 6)]) : z;
      const files = [...filesFor(geometry), bytesSource('b.npy', encodeNpy(stored, shape))];
      const { runs } = await run(files, { side: { method: 'sirt' } });
      const settings = { method: 'sirt', iterations: 15, nonnegative: false };
      const { image } = await reconstruct({ geometry, sinogram: z }, settings);
      expect(relativeError(runs[0].image, image)).toBeLessThan(1e-4);
      // The same files without the matrices, as on the way back to the built-in projectors.
      const { scan } = await (await openScan(files.slice(2))).load();
      expect(scan.sinogram.subarray(0, 16)).toEqual(z.subarray(16, 32));
    },
  );

  test('follows a change of matrices on the same geometry', async () => {
    const [a, v, grid] = filesFor(GEOMETRY);
    const reconstructor = new Reconstructor();
    for (const files of [
      [a, v, grid],
      [v, a, grid],
    ]) {
      const { model, weights, sides } = experimentOn(files);
      const { image } = await solve(reconstructor, await prepare(files), {
        model,
        weights,
        side: sides[1],
      });
      expect(image).toEqual((await run(files)).runs[1].image);
    }
  });

  test('is named after the matrices, and shows their weights', async () => {
    const experiment = experimentOn(filesFor(GEOMETRY));
    const { model, source, sides } = experiment;
    expect(sides.map((side) => isMismatched(side, model))).toEqual([false, true]);
    expect([sideName(sides[1], model), modelName(model, source), pairName(experiment)]).toEqual([
      'TV, your V*',
      'Least squares, TV, your R',
      'your R / your V*',
    ]);
    const { matrices } = await prepare(filesFor(GEOMETRY, transposeOf));
    expect(probeMatrices(GEOMETRY, matrices, 5, 9, 2).relativeMismatch).toBeCloseTo(
      probePixel(GEOMETRY, 'line', 5, 9, 'strip', 2).relativeMismatch,
      6,
    );
  });
});

describe('matrices that may be misread', () => {
  test('a square one is taken the way that is nearer to R, and that is said', async () => {
    const geometry = square(12, 12);
    const [plain, turned] = [filesFor(geometry), filesFor(geometry, transposeOf)];
    const [fromV, fromTranspose] = [await prepare(plain), await prepare(turned)];
    expect(fromTranspose.matrices.v).toEqual(fromV.matrices.v);
    expect(fromV.warnings).toEqual([expect.stringContaining('is taken for V, since')]);
    expect(fromTranspose.warnings).toEqual([expect.stringContaining('is taken for V*, since')]);
    expect((await prepare(turned, { transposed: true })).warnings).toEqual([]);
    const overruled = await prepare(turned, { transposed: false });
    expect(overruled.matrices.v.row).toEqual(fromV.matrices.v.column);
    expect(overruled.warnings).toEqual([expect.stringContaining('nearer to R the other way')]);
  });

  test.each([
    [([i, j, w]) => [i, (j % 16) * 16 + (j >> 4), w], 'does not project as the geometry does'],
    [([i, j, w]) => [i, (15 - (j >> 4)) * 16 + (j % 16), w], 'does not project as the geometry'],
    [([i, j, w]) => [i, j, w / 4], 'is 0.25 times the geometry’s projector'],
  ])('an A in other conventions gets a warning (%#)', async (change, warning) => {
    const a = market('A.mtx', { ...A, entries: A.entries.map(change) });
    const { warnings } = await prepare([a, ...filesFor(GEOMETRY).slice(1)]);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('a sparse NPZ is never opened as a scan', () =>
    expect(openImageData(bytesSource('A.npz', npzBytes(A)))).rejects.toThrow(
      'matrix (SciPy sparse NPZ), not a scan',
    ));
});

describe('the screen', () => {
  const preview = (files, choice = {}) => previewMatrices(files, createScanBuilder(files), choice);
  const [a, v, grid] = filesFor(GEOMETRY);

  test('says what is still missing', async () => {
    expect((await preview([a])).missing).toEqual(['a second matrix', 'a geometry file (JSON)']);
    const { missing, matrices } = await preview([a, grid]);
    expect([missing, matrices]).toEqual([['a second matrix'], undefined]);
  });

  test.each([
    [[v, a], {}, 'A.mtx', /names/],
    [[market('2', transposeOf(V)), market('1', A)], {}, '1', /row for each ray/],
    [[market('2', V), market('1', A)], {}, '2', /came first/],
    [[a, v], { forward: v }, 'V.mtx', /you chose/],
  ])('says which file is A, and why (%#)', async (pair, choice, name, why) => {
    const { matrices, reason } = await preview([...pair, grid], choice);
    expect(matrices.forward.name).toBe(name);
    expect(reason).toMatch(why);
  });

  test.each([
    [[a, v, json(square(16, 11))], /"A.mtx" is 160 × 256, but "g.json" needs 176 × 256/],
    [
      [a, market('W.mtx', { ...V, rows: 161 }), grid],
      /"W.mtx" is 161 × 256, but "g.json" needs 160/,
    ],
    [[a, v, json({ beam: 'parallel' })], /"g.json" is not a valid geometry.*“width” is missing/],
    [[a, v, market('W.mtx', V), grid], /takes two matrices, but there are 3/],
    [[market('A.mtx', { ...A, entries: [] }), v, grid], /"A.mtx" cannot be R.* zero/],
    [[a, v, grid, bytesSource('b.npy', encodeNpy(noise(150), [10, 15]))], /16 bins.*10 × 15/],
    [
      [a, v, grid, bytesSource('b.npy', encodeNpy(noise(150), [150]))],
      /"b.npy" holds a list of 150 values, but the geometry has 160 rays/,
    ],
  ])('names a fault (%#)', async (files, message) => {
    const { problem, matrices } = await preview(files);
    expect(problem).toMatch(message);
    expect(matrices).toBeUndefined();
  });
});

const FILE = '{"name":"m","size":1}';
const OWN = `source.matrices={"forward":${FILE},"back":${FILE},"geometry":${FILE}}`;

test.each([
  ['right.backprojector=own', /“right.backprojector” is own, but/],
  [OWN, /“right.backprojector” must be exact or own/],
  [`${OWN}&right.backprojector=own&model.projector=line`, /“model.projector” cannot be chosen/],
  [
    `${OWN}&right.backprojector=own&source.kind=measured&source.files=[${FILE}]&source.options={"every":2}`,
    /“source.options.every” cannot be set/,
  ],
])('a mixture with the built-in projectors is refused (%#)', (link, message) => {
  expect(() => experimentFromLink(`v=2&${link}`)).toThrow(message);
});

describe('the command line', () => {
  const folder = scratchFolder();
  const saved = (name) => readFileSync(new URL(`../../saved/${name}`, import.meta.url));
  for (const [name, bytes] of [...savedMatrixFiles(), ['saved.json', saved('v2-matrices.json')]])
    writeFileSync(join(folder, name), bytes);

  test('runs a saved experiment on the matrices beside it', () => {
    const { runs } = report('run', join(folder, 'saved.json'), '--out', join(folder, 'out'));
    expect(runs.map(({ name, status }) => [name, status])).toEqual([
      ['TV, exact adjoint', 'converged'],
      ['TV, your V*, t = 1.5', 'converged'],
    ]);
  });

  test.each([['inspect'], ['reconstruct', '--out', join(folder, 'x.npy')]])(
    '%s says what a matrix is',
    (...command) => {
      const { status, stderr } = cli(command, join(folder, 'A.mtx'));
      expect(status).not.toBe(0);
      expect(stderr).toContain('"A.mtx" is a projector’s matrix (Matrix Market), not a scan');
    },
  );
});
