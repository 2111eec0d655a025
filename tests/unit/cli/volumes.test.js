import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { writeAtomically } from '../../../src/cli/outputs/drafts.ts';
import { volumeContents } from '../../../src/cli/volume/volumeFile.ts';
import { applyAdjoint, applyForward } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { pairNorms } from '../../../src/core/theory/mismatch.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { DEFAULT_EXPERIMENT } from '../../../src/experiment/defaults.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { ballProjections } from '../../support/balls.js';
import { report as spawned } from '../../support/cli.js';
import { scratchFolder } from '../../support/files.js';
import { command, stderrOf } from '../../support/inProcess.js';
import { readFloat32Npy } from '../../support/shared.js';
import {
  AREA,
  balls,
  cone,
  coneFiles,
  DATA_SHAPE,
  npyShape,
  projections,
  SHAPE,
} from '../../support/smallCone.js';
import { FBP, put, stackNpy } from '../../support/smallStack.js';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const read = (name) => readFloat32Npy(at(name));
const scan = coneFiles(at('scan'));
const [DATA, ...geometry] = scan;
const TRUTH = put(at('truth/balls.npy'), encodeNpy(balls, SHAPE));
const FDK = ['--method', 'fbp'];
const solve = (out, ...flags) => command('reconstruct', scan, ...flags, '--out', at(out));
const slicesOf = (values, first, end) => values.subarray(first * AREA, end * AREA);

let fdk;
beforeAll(async () => void (fdk = await solve('fdk.npy', FDK, '--truth', TRUTH)));

describe('project and backproject', () => {
  const reference = referenceProjector(cone, 'strip');

  test('take and give 3-D arrays', async () => {
    await command('project', TRUTH, geometry, '--out', at('p.npy'));
    await command('backproject', DATA, geometry, '--out', at('b.npy'));
    expect([npyShape(at('p.npy')), npyShape(at('b.npy'))]).toEqual([DATA_SHAPE, SHAPE]);
    expect(relativeError(read('p.npy'), applyForward(reference, balls))).toBeLessThan(1e-5);
    expect(relativeError(read('b.npy'), applyAdjoint(reference, projections))).toBeLessThan(1e-5);
  });

  test('name both shapes, a bad value’s place, and the formats', async () => {
    const project = (path, out = 'no.npy') => command('project', path, geometry, '--out', at(out));
    await expect(project(DATA)).rejects.toThrow(/24 × 17 × 20 values \(depth.*18 × 30 × 26/);
    const spoilt = put(at('nan.npy'), encodeNpy(balls.with(3 * AREA + 45, NaN), SHAPE));
    await expect(project(spoilt)).rejects.toThrow(/Plane 3 .* NaN in row 2, column 5/);
    await expect(project(TRUTH, 'no.png')).rejects.toThrow('must end in .tif, .npy or .nii');
  });
});

describe('a whole volume', () => {
  test('is implied by a cone’s geometry, and its report has the error', () => {
    expect(npyShape(at('fdk.npy'))).toEqual(SHAPE);
    expect(fdk).toMatchObject({ beam: 'cone', shape: SHAPE, projector: 'strip', centreRow: 14.2 });
    expect(fdk.error).toBeCloseTo(relativeError(read('fdk.npy'), balls), 6);
    expect(fdk.error).toBeLessThan(0.35);
  });

  test('is implied by a geometry file among the inputs too', async () => {
    await command('reconstruct', DATA, geometry[1], FDK, '--out', at('among.npy'));
    expect(read('among.npy')).toEqual(read('fdk.npy'));
  });

  test('TV beats FDK from these few views', async () => {
    const tv = await solve('tv.npy', '--truth', TRUTH);
    expect(tv).toMatchObject({ status: 'converged', lambda: expect.any(Number) });
    expect(tv.error).toBeLessThan(0.75 * fdk.error);
  });

  test('comes from flags as from a geometry', async () => {
    const { bins, binSize, rowSize, centre, centreRow, sourceOrigin, sourceDetector } = cone;
    const flags = `--volume --beam cone --angles 3:363 --bin-size ${binSize} --row-size ${rowSize} --centre ${centre} --centre-row ${centreRow} --roll 0 --source-origin ${sourceOrigin} --source-detector ${sourceDetector} --size 20 --pixel-size 0.75`;
    const report = await command('reconstruct', DATA, FDK, flags.split(' '), '--out', at('f.npy'));
    expect(report).toMatchObject({
      bins,
      rowSize,
      centreRow,
      roll: 0,
      spacing: [0.75, 0.75, 0.75],
    });
    const [depth, height, width] = report.shape;
    const same = put(at('same.json'), JSON.stringify({ ...cone, depth, height, width }));
    await command('reconstruct', DATA, FDK, '--geometry', same, '--out', at('g.npy'));
    expect(relativeError(read('f.npy'), read('g.npy'))).toBeLessThan(1e-5);
  });

  test('goes into each format, and a slab into one file', async () => {
    const values = Buffer.from(read('fdk.npy').buffer);
    for (const name of ['v.tiff', 'v.nii', 'v.nii.gz']) await solve(name, FDK);
    for (const name of ['v.tiff', 'v.nii'])
      expect(fs.readFileSync(at(name)).includes(values)).toBe(true);
    expect(gunzipSync(fs.readFileSync(at('v.nii.gz'))).equals(fs.readFileSync(at('v.nii')))).toBe(
      true,
    );
    const slab = await solve('slab.npy', FDK, '--volume', '--slices', '5:9', '--truth', TRUTH);
    expect(npyShape(at('slab.npy'))).toEqual([4, 17, 20]);
    expect(read('slab.npy')).toEqual(slicesOf(read('fdk.npy'), 5, 9));
    expect(slab.error).toBeCloseTo(relativeError(read('slab.npy'), slicesOf(balls, 5, 9)), 6);
  });

  test('of parallel slices holds each slice, and is no data for the next command', async () => {
    const flags = [at('stack'), FBP, '--stack', 'projections'];
    put(at('stack/scan.npy'), stackNpy());
    for (const name of ['a.npy', 'b.npy'])
      await command(
        'reconstruct',
        ...flags,
        '--volume',
        '--slices',
        '1:3',
        '--out',
        at(`stack/${name}`),
      );
    await command('reconstruct', ...flags, '--slice', 2, '--out', at('two.npy'));
    expect(relativeError(read('stack/b.npy').subarray(256), read('two.npy'))).toBeLessThan(1e-6);
  });

  test.each([
    [['--volume'], 'v.png', 'must end in'],
    [['--volume', '--slices', '20:25'], 'no.npy', 'has the slices 0:24'],
    [['--slice', 24], 'no.npy', 'has the slices 0:24'],
    [['--slice', 3, '--pair', 'true'], 'no.npy', 'which is a whole volume'],
    [['--truth', DATA], 'no.npy', 'needs 24 × 17 × 20 values'],
    [['--truth', TRUTH], 'truth/balls.npy', 'is one of the input files'],
    [[], 'scan/projections.npy', 'is one of the input files'],
  ])('refuses %j into %s', (flags, out, message) =>
    expect(solve(out, flags)).rejects.toThrow(message),
  );
});

describe('nothing is lost', () => {
  test('to a run that diverges', async () => {
    put(at('kept/v.npy'), 'earlier');
    const report = await solve('kept/v.npy', '--steps manual --tau 100 --sigma 100'.split(' '));
    expect([report.status, report.out, process.exitCode]).toEqual(['diverged', null, 3]);
    process.exitCode = 0;
    expect(fs.readFileSync(at('kept/v.npy'), 'utf8')).toBe('earlier');
    expect(fs.readdirSync(at('kept'))).toEqual(['v.npy']);
  });

  const header = { shape: [2, 1, 3], spacing: [1, 1, 1] };

  test.each(['v.npy', 'v.nii.gz'])('to one that fails halfway through %s', async (name) => {
    const out = put(at(`half-${name}/${name}`), 'earlier');
    const contents = volumeContents(out, header, async (take) => {
      await take(new Float32Array(3));
      throw new RangeError('halfway');
    });
    await expect(writeAtomically(out, contents)).rejects.toThrow(RangeError);
    expect(fs.readFileSync(out, 'utf8')).toBe('earlier');
    expect(fs.readdirSync(at(`half-${name}`))).toEqual([name]);
  });

  test('and the solver waits for the disk', async () => {
    const events = [];
    await volumeContents('v.npy', header, async (take) => {
      for (const _ of [0, 1]) await take(new Float32Array(3)).then(() => events.push('taken'));
    })(async ({ length }) => {
      await new Promise(setImmediate);
      if (length === 12) events.push('written');
    });
    expect(events).toEqual(['written', 'taken', 'written', 'taken']);
  });
});

describe('the cost', () => {
  test('of a job beyond a container’s limit has it refused, with ways out', async () => {
    const limit = vi.spyOn(process, 'constrainedMemory').mockReturnValue(2 ** 27);
    await expect(solve('no.npy').finally(() => limit.mockRestore())).rejects.toThrow(
      /there is 128 MB.*--binning.*--slices/,
    );
  });

  test('is told before a long job, and not before a short one', async () => {
    // The estimate counts all the iterations that are asked for, and the run soon diverges.
    const long = '--steps manual --tau 100 --sigma 100 --iterations 100000'.split(' ');
    expect(await stderrOf(() => solve('no.npy', long))).toMatch(
      /24 × 17 × 20 voxels from 18 views will take about .* of memory.*--binning/,
    );
    process.exitCode = 0;
    expect(await stderrOf(() => solve('short.npy', FDK))).not.toContain('will take');
  });

  test('is in what inspect reports', async () => {
    const { findings, volume } = await command('inspect', scan);
    expect([findings.rowSize.value, findings.centreRow.value, findings.roll.value]).toEqual([
      1.4, 14.2, 0,
    ]);
    expect(volume.shape).toEqual(SHAPE);
    for (const { seconds, bytes } of [volume.cost.fbp, volume.cost.tv])
      expect(Math.min(seconds, bytes)).toBeGreaterThan(0);
  });
});

describe('one slice of a cone', () => {
  test('is that slice of the volume', async () => {
    const truth = put(at('slice.npy'), encodeNpy(slicesOf(balls, 7, 8), [17, 20]));
    const report = await solve('s7.npy', FDK, '--slice', 7, '--truth', truth);
    expect(report).toMatchObject({ slice: 7, beam: 'cone' });
    expect(report.error).toBeCloseTo(relativeError(read('s7.npy'), slicesOf(balls, 7, 8)), 6);
    expect(npyShape(at('s7.npy'))).toEqual([17, 20]);
    expect(read('s7.npy')).toEqual(slicesOf(read('fdk.npy'), 7, 8));
  });

  test('is a flat fan in the source’s plane, unless the detector is rolled', async () => {
    const report = await solve('s12.npy', FDK, '--slice', 12);
    expect(report).toMatchObject({ slice: 12, beam: 'fan' });
    expect(report.warnings.join()).not.toContain('--beam cone');
    expect(relativeError(read('s12.npy'), slicesOf(read('fdk.npy'), 12, 13))).toBeLessThan(0.05);
    expect(await solve('s12.npy', FDK, '--slice', 12, '--roll', 1)).toMatchObject({ beam: 'cone' });
  });

  const distances = '--angles 3:363 --bin-size 1.5 --source-origin 60 --source-detector 110';
  const bare = (...flags) =>
    command('reconstruct', DATA, FDK, distances.split(' '), ...flags, '--out', at('bare/s.npy'));

  test('is the middle one unless asked for', async () => {
    const { slice, width, height } = await bare('--beam', 'cone');
    expect([slice, npyShape(at('bare/s.npy'))]).toEqual([15, [height, width]]);
  });

  test.each([[[]], [['--beam', 'fan']]])(
    'stays a row’s flat fan with distances and %j',
    async (beam) => {
      const warnings = expect.arrayContaining([expect.stringContaining('--beam cone')]);
      expect(await bare(beam, '--slice', 9)).toMatchObject({ beam: 'fan', slice: 9, warnings });
      expect(await bare(beam, '--slices', '9:10')).toMatchObject({
        slices: [{ beam: 'fan' }],
        warnings,
      });
      expect(read('bare/s_0009.npy')).toEqual(read('bare/s.npy'));
    },
  );
});

describe('a volume’s pair', () => {
  const tiny = {
    ...cone,
    width: 6,
    height: 5,
    depth: 4,
    pixelSize: 3,
    bins: 9,
    binSize: 5,
    centre: 4.2,
    rows: 6,
    rowSize: 5,
    centreRow: 2.4,
    anglesDeg: [0, 50, 100, 170, 260],
  };
  const G = ['--geometry', put(at('tiny.json'), JSON.stringify(tiny))];
  const script = fileURLToPath(new URL('../pair/command.js', import.meta.url));
  const pair = ['--pair', `"${process.execPath}" "${script}" "${G[1]}"`];

  test('is audited with the voxel-driven backprojector unless one is named', async () => {
    const report = await command('audit', G);
    expect(report).toMatchObject({ rows: 5 * 6 * 9, columns: 4 * 5 * 6 });
    const [a, v] = ['strip', 'pixel'].map((kind) => referenceProjector(tiny, kind));
    expect(report.mismatch / pairNorms(a, v).mismatch).toBeCloseTo(1, 2);
  });

  test('may be the user’s command', async () => {
    const sinogram = ballProjections(tiny);
    const data = put(at('tiny.npy'), encodeNpy(sinogram, [5, 6, 9]));
    const flags = [data, ...G, '--method', 'ab-gmres', '--iterations', 4];
    const own = spawned('reconstruct', flags, pair, '--out', at('own.npy'));
    expect(own).toMatchObject({ projector: 'pair', shape: [4, 5, 6] });
    const [operator, backprojector] = ['strip', 'line'].map((kind) =>
      referenceProjector(tiny, kind),
    );
    const given = { sinogram, operator, backprojector, shape: own.shape };
    const { image } = await reconstruct(given, { method: 'ab-gmres', iterations: 4 });
    expect(relativeError(read('own.npy'), image)).toBeLessThan(1e-3);
  });
});

test('run writes a simulated cone as arrays that the other commands take', async () => {
  const source = { ...DEFAULT_EXPERIMENT.source, beam: 'cone', size: 12, views: 8, bins: 14 };
  const sides = DEFAULT_EXPERIMENT.sides.map((side) => ({ ...side, iterations: 3 }));
  const experiment = put(at('e.json'), JSON.stringify({ ...DEFAULT_EXPERIMENT, source, sides }));
  const { runs } = await command('run', experiment, '--out', at('run'));
  expect(['left', 'phantom', 'sinogram'].map((name) => npyShape(at(`run/${name}.npy`)))).toEqual([
    [12, 12, 12],
    [12, 12, 12],
    [8, 14, 14],
  ]);
  expect(runs[0].error).toBeCloseTo(
    relativeError(read('run/left.npy'), read('run/phantom.npy')),
    5,
  );
  const again = [at('run/sinogram.npy'), '--geometry', at('run/geometry.json')];
  expect((await command('reconstruct', again, FDK, '--out', at('again.npy'))).shape).toEqual([
    12, 12, 12,
  ]);
});
