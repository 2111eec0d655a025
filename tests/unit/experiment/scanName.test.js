import { expect, test } from 'vitest';
import { referenceTo } from '../../../src/experiment/fileReferences.ts';
import { scanName } from '../../../src/experiment/scanName.ts';

const file = (name, size = 1000) => ({ name, size });
const series = (nameOf, count = 12) => Array.from({ length: count }, (_, i) => file(nameOf(i)));
const padded = (i) => String(i).padStart(4, '0');
const LICENCE = file('LICENSE', 1e6);

test.each([
  ['neutron-360', [file('neutron-360/LICENSE', 1e6), file('neutron-360/sinogram.tif')]],
  ['stack', series((i) => `stack/tiffs/raw_${padded(i)}.tiff`)],
  ['stack', [file('angles.txt', 99), ...series((i) => `stack/${i}.tif`)]],
  ['walnut', [...series((i) => `flats/${i}.tif`, 30), ...series((i) => `walnut/${i}.tif`)]],
  ['papers', [file('papers/README.md')]],
  ['tooth', [LICENCE, file('README.txt', 1e6), file('scan_log.txt', 1e6), file('tooth.h5')]],
  ['tooth_row0', [file('flat.npy', 5000), file('tooth_row0.npy'), file('recon.npy', 9000)]],
  ['raw', [LICENCE, file('dark_0001.tiff'), ...series((i) => `raw_${padded(i)}.tiff`)]],
  ['Control01', [file('Control01.log', 1e6), ...series((i) => `Control01_${padded(i)}.tif`)]],
  ['tilt', series((i) => `tilt_${10 * i - 60}.tif`)],
  ['walnut', series((i) => `${padded(i)}_walnut.tif`)],
  ['dark_chocolate', [file('angles.txt', 99), file('dark_chocolate.npy')]],
  ['sinogram', [file('angles.txt', 99), file('sinogram.csv')]],
  ['htc2022_ta', [file('htc2022_ta.mat')]],
  ['head', [file('head.nii.gz')]],
  ['scan', series((i) => `${padded(i)}.tif`)],
  ['scan', [LICENCE, file('Control01.log')]],
  ['scan', []],
])('a scan is called %s (case %#)', (name, files) => {
  expect(scanName(files)).toBe(name);
  expect(scanName(files.map(referenceTo).toReversed())).toBe(name);
});
