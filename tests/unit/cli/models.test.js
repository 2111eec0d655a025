/** Each model from files to an image, through the built command line. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { addGaussianNoise, drawCounts } from '../../../src/core/noise.ts';
import { applyForward } from '../../../src/core/operators/operator.ts';
import { drawPhantom } from '../../../src/core/phantoms/phantoms.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { experimentInPng } from '../../../src/export/encode.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { encodePng } from '../../../src/io/pngWriter.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { cli, report } from '../../support/cli.js';
import { scratchFolder } from '../../support/files.js';
import { square } from '../../support/geometries.js';
import { command } from '../../support/inProcess.js';
import { readFloat32Npy } from '../../support/shared.js';

const [SIZE, VIEWS] = [32, 36];
const folder = scratchFolder();
const at = (name) => join(folder, name);
function file(name, contents) {
  writeFileSync(at(name), contents);
  return at(name);
}
const floats = (name, values) => file(name, encodeNpy(values, [values.length / SIZE, SIZE]));
function integers(name, values) {
  const data = Uint16Array.from(values);
  return file(name, encodePng({ width: SIZE, height: values.length / SIZE, channels: 1, data }));
}

const geometry = square(SIZE, VIEWS);
const common = ['--geometry', file('geometry.json', JSON.stringify(geometry))];
const out = ['--out', at('out.npy')];
const truth = drawPhantom('slopes', SIZE).map((value) => 0.2 * value);
const clean = applyForward(wasmProjector(geometry, 'strip'), truth);
const noisy = addGaussianNoise(clean, 0.02, 1);
const sinogram = floats('sinogram.npy', noisy);

const GAIN = 100;
const emitted = drawCounts(
  clean.map((z) => GAIN * z),
  2,
);
const openBeam = Float32Array.from({ length: SIZE }, (_, j) => 2000 + 100 * j);
const transmitted = drawCounts(
  clean.map((z, i) => openBeam[i % SIZE] * Math.exp(-z)),
  3,
);
// Every seventh ray is wrong, and only its weight says so.
const rayWeights = noisy.map((_, i) => (i % 7 === 0 ? 0 : 1 + (i % 2)));
const spoilt = noisy.map((z, i) => (rayWeights[i] > 0 ? z : z + 1));

/** The arguments, and the settings and data that the library should be given for them. */
const MODELS = {
  'weights from the counts': {
    args: [
      integers('counts.png', transmitted),
      '--flat',
      floats('flat.npy', openBeam),
      '--data-term',
      'weighted',
    ],
    settings: { dataTerm: 'weighted' },
    data: {
      sinogram: transmitted.map((count, i) => Math.log(openBeam[i % SIZE] / count)),
      exposure: { attenuation: 1, openBeam },
    },
  },
  'weights from a file': {
    args: [floats('spoilt.npy', spoilt), '--ray-weights', integers('w.png', rayWeights)],
    settings: { dataTerm: 'weighted' },
    data: { sinogram: spoilt, rayWeights, mask: Uint8Array.from(rayWeights, Boolean) },
  },
  Poisson: {
    args: [integers('emitted.png', emitted), '--data-term', 'poisson'],
    settings: { dataTerm: 'poisson' },
    data: { sinogram: emitted },
    gain: GAIN,
  },
  TGV: {
    args: [sinogram, '--regulariser', 'tgv', '--tgv-ratio', 3],
    settings: { regulariser: 'tgv', tgvRatio: 3 },
    data: { sinogram: noisy },
  },
  Joseph: {
    args: [sinogram, '--projector', 'joseph'],
    settings: { projector: 'joseph' },
    data: { sinogram: noisy },
  },
};

describe.each(Object.entries(MODELS))('%s', (_, { args, settings, data, gain = 1 }) => {
  test.each(['exact', 'pixel'])(
    'with the %s backprojector finds the object',
    async (backprojector) => {
      const result = report('reconstruct', args, common, '--backprojector', backprojector, out);
      const defaults = { projector: 'strip', dataTerm: 'least-squares', regulariser: 'tv' };
      expect(result).toMatchObject({ ...defaults, ...settings, status: 'converged', warnings: [] });
      expect(result.dualityGap).toBeGreaterThan(0);
      expect(result.errorBound > 0).toBe(backprojector !== 'exact');
      const image = readFloat32Npy(at('out.npy'));
      const direct = await reconstruct({ geometry, ...data }, { ...settings, backprojector });
      expect(relativeError(image, direct.image)).toBeLessThan(1e-4);
      expect(
        relativeError(
          image,
          truth.map((value) => gain * value),
        ),
      ).toBeLessThan(0.15);
    },
  );

  test('is run again from its PNG', () => {
    const first = report('reconstruct', args, common, '--iterations', 20, '--out', at('saved.png'));
    const { runs } = report('run', at('saved.png'), '--out', at('again'));
    expect(runs[0]).toMatchObject({
      ...settings,
      objective: first.objective,
      lambda: first.lambda,
    });
  });
});

test('run does not take the sinogram that it wrote for the user’s own', () => {
  report('reconstruct', sinogram, common, '--iterations', 2, '--out', at('turned.png'));
  const objective = () => report('run', at('turned.png'), '--out', at('a')).runs[0].objective;
  const first = objective();
  floats('a/sinogram.npy', spoilt);
  expect(objective()).toBe(first);
});

test('--lambda cv reports the λ₁ that it chose, and is saved as cv', async () => {
  const { lambda } = report(
    'reconstruct',
    sinogram,
    common,
    '--lambda',
    'cv',
    '--out',
    at('cv.png'),
  );
  const chosen = async (word) =>
    (await reconstruct({ geometry, sinogram: noisy }, { lambda: word })).weights.lambda;
  expect(lambda).toBe(await chosen('cv'));
  expect(lambda).not.toBe(await chosen('auto'));
  expect(experimentInPng(readFileSync(at('cv.png')), 'cv.png').weights.lambda).toBe('cv');
});

test.each([
  [
    /belongs to --data-term weighted, but .* poisson/,
    '--data-term poisson --ray-weights',
    at('w.png'),
  ],
  [/but the data term is least-squares/, '--data-term least-squares --ray-weights', at('w.png')],
  [/it is a folder/, '--ray-weights', folder],
  [/"missing.npy" are neither/, '--ray-weights missing.npy'],
  [/is one of the input files/, '--ray-weights', floats('out.npy', rayWeights)],
  [/for emission counts.*--values counts.*logarithm/, '--data-term poisson --values counts'],
  [/for emission counts.*--values transmission/, '--data-term poisson --values transmission'],
  [/needs x ≥ 0/, '--data-term poisson --no-nonnegative'],
  [/Use --data-term poisson, or give --ray-weights/, '--data-term weighted --values emission'],
  [/strip, line, joseph/, '--projector pixel'],
  [/or auto or cv/, '--lambda gcv'],
  [/from 0.01 to 1000; or auto/, '--regulariser tgv --tgv-ratio 0'],
])('is refused: %s', (message, flags, ...paths) => {
  expect(cli('reconstruct', sinogram, common, flags.split(' '), paths, out)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ['--tgv-ratio has no effect without --regulariser tgv.', '--tgv-ratio 2'],
  ['--filter has no effect on the result of tv.', '--filter hann'],
  [
    '--regulariser has no effect on the result of cgls.',
    '--method cgls --no-nonnegative --regulariser tgv',
  ],
  [
    '--ray-weights has no effect on the result of sirt, beyond how the data is read.',
    '--method sirt --ray-weights',
    at('w.png'),
  ],
])('warns: %s', (warning, flags, ...paths) => {
  const args = [sinogram, common, '--iterations', 2, '--tolerance', 0, flags.split(' '), paths];
  expect(report('reconstruct', ...args, out).warnings).toEqual([warning]);
});

describe('the default projector of a fan', () => {
  const fan = { ...geometry, beam: 'fan', binSize: 2, sourceOrigin: 80, sourceDetector: 160 };
  const data = floats('fan.npy', applyForward(wasmProjector(fan, 'strip'), truth));
  const measured =
    '--angles 0:180 --beam fan --bin-size 2 --source-origin 80 --source-detector 160';
  const solved = async (...flags) =>
    (await command('reconstruct', data, flags, '--iterations', 2, out)).projector;

  test.each([
    ['distance', measured],
    ['strip', `${measured} --projector strip`],
    ['strip', `${measured} --backprojector distance`],
    ['strip', '--angles 0:180'],
  ])('is %s with %s', async (projector, flags) => {
    expect(await solved(...flags.split(' '))).toBe(projector);
  });

  test('is the strip with a geometry file, as for `project`', async () => {
    expect(await solved('--geometry', file('fan.json', JSON.stringify(fan)))).toBe('strip');
  });
});
