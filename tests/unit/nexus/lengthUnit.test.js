import { expect, test } from 'vitest';
import { openScan } from '../../../src/scan/importScan.ts';
import { hdf5, stack } from './support.js';

const PIXEL = 'measurement/instrument/detector/actual_pixel_size';

test.each([
  ['states µm', { [PIXEL]: 2, [`${PIXEL}@units`]: 'um' }, {}, 'mm'],
  ['states a bare number', { [PIXEL]: 2 }, {}, undefined],
  ['states nothing', {}, {}, undefined],
  ['states a bare number that is said to be mm', { [PIXEL]: 2 }, { millimetres: true }, 'mm'],
  ['states nothing, and a size in mm is given', {}, { binSize: 3, millimetres: true }, 'mm'],
  ['states nothing, and no size is given', {}, { millimetres: true }, undefined],
  ['is overruled', { [PIXEL]: 2, [`${PIXEL}@units`]: 'um' }, { binSize: 3 }, undefined],
  [
    'has Helsinki’s names',
    { distanceSourceOrigin: 400, distanceSourceDetector: 500, pixelSizePost: 0.2 },
    {},
    'mm',
  ],
  ['has a bin size by name only', { binSize: 0.2 }, {}, undefined],
])('the unit of a slice and of a volume, where the file %s', async (_, tree, given, unit) => {
  const scan = { 'exchange/data': stack([4, 3, 16]), 'exchange/theta': [0, 45, 90, 135] };
  const reader = await openScan([await hdf5({ ...scan, ...tree })]);
  const options = {
    centre: 7.5,
    roll: 0,
    values: 'line-integrals',
    stack: 'projections',
    layout: 'views-bins',
    ...given,
  };
  expect((await reader.load(options)).findings.binSize.unit).toBe(unit);
  expect((await reader.volume(options)).unit).toBe(unit);
  reader.close();
});
