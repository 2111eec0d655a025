/** A small cone-beam scan of balls as files, for tests of the command line. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeNpy } from '../../src/io/npy.ts';
import { ballProjections, ballVolume, coneGeometry } from './balls.js';
import { put } from './smallStack.js';

export const cone = coneGeometry(18, {
  width: 20,
  height: 17,
  depth: 24,
  pixelSize: 0.75,
  bins: 26,
  binSize: 1.5,
  centre: 13.1,
  rows: 30,
  rowSize: 1.4,
  centreRow: 14.2,
});
export const SHAPE = [24, 17, 20];
export const DATA_SHAPE = [18, 30, 26];
export const AREA = 17 * 20;
export const projections = ballProjections(cone);
export const balls = ballVolume(cone);

/** Writes the projections and their geometry, and gives the arguments that name them. */
export const coneFiles = (folder, values = projections, geometry = cone) => [
  put(join(folder, 'projections.npy'), encodeNpy(values, DATA_SHAPE)),
  '--geometry',
  put(join(folder, 'cone.json'), JSON.stringify(geometry)),
];

export const npyShape = (path) =>
  /'shape': \(([^)]*)\)/.exec(readFileSync(path, 'latin1'))[1].split(',').map(Number);
