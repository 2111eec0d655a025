import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dot, relativeError } from '../../../src/core/vector.ts';
import { report } from '../../support/cli.js';
import { openPath, scratchFolder } from '../../support/files.js';
import { correlation } from '../../support/scans.js';
import { hasShared, readFloat32Npy, sharedPath } from '../../support/shared.js';

const out = join(scratchFolder(), 'slice.npy');

function slice(path, options = '') {
  const result = report(
    'reconstruct',
    sharedPath(`data/${path}`),
    options.split(' ').filter(Boolean),
    '--out',
    out,
  );
  return { ...result, image: readFloat32Npy(out) };
}

describe.skipIf(!hasShared)('real scans on the command line', () => {
  test('the tooth from every fourth view is far nearer the full scan with TV than with FBP', () => {
    const tooth = (options) =>
      slice('tooth/tooth_row0.npy', `--angles 0:180 --centre 295.5 ${options}`).image;
    const full = tooth('--iterations 60');
    expect(correlation(full, tooth('--method fbp --filter hann'))).toBeGreaterThan(0.98);
    expect(relativeError(tooth('--every 4 --iterations 80'), full)).toBeLessThan(0.1);
    expect(relativeError(tooth('--every 4 --method fbp'), full)).toBeGreaterThan(0.4);
  });

  test.each([
    ['tooth/tooth.h5', '', 295.5],
    ['projection-stack/savu_nxtomo.nxs', '', 86],
    ['projection-stack', '', 86],
    ['neutron-360/sinogram_360_neutron_image.tif', '--angles 0:360:inclusive', 245],
  ])('%s %s has its centre at %s, and an image that explains its data', (path, options, centre) => {
    const result = slice(path, `${options} --iterations 40`);
    expect(Math.abs(result.centre - centre)).toBeLessThan(1);
    expect(result.residual).toBeLessThan(0.06);
  });

  // Without the flat the beam's profile stays in the data, so the residual says little.
  test('the projections without their flat and dark give nearly the same slice', () => {
    const bare = slice('projection-stack/tiffs', '--angles -88.2:91.8:inclusive --iterations 60');
    expect(Math.abs(bare.centre - 86)).toBeLessThan(1);
    expect(
      correlation(bare.image, slice('projection-stack', '--iterations 60').image),
    ).toBeGreaterThan(0.98);
  });

  test('the Helsinki FBP is the organisers’, and TV on every 18th view is nearer to it than FBP', async () => {
    const file = await openPath(sharedPath('data/htc2022/htc2022_ta_full_recon_fbp.mat'));
    const pixel = 0.148322;
    const theirs = (await file.datasets.find(({ shape }) => shape[0] === 512).read()).map(
      (value) => value / pixel,
    );
    const ours = (options) =>
      slice('htc2022/htc2022_ta_full.mat', `--size 512 --pixel-size ${pixel} ${options}`).image;
    const full = ours('--method fbp');
    expect(correlation(full, theirs)).toBeGreaterThan(0.995);
    expect(Math.abs(dot(full, theirs) / dot(theirs, theirs) - 1)).toBeLessThan(0.03);
    expect(relativeError(ours('--every 18 --iterations 50'), theirs)).toBeLessThan(
      0.5 * relativeError(ours('--every 18 --method fbp'), theirs),
    );
  });
});
