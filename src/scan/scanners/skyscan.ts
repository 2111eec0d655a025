/** Bruker SkyScan: PREFIX.log beside PREFIX0000.tif. */
import { quote } from '../../core/errors.ts';
import { doubt } from '../warnings.ts';
import { helical, isStep, readDistances } from './coneBeam.ts';
import type { Ini } from './ini.ts';
import { stemOf } from '../files/names.ts';
import { NUMBERED, type Scanner, type Views } from './scanner.ts';

const [CAMERA_PIXEL, IMAGE_PIXEL] = ['Camera Pixel Size (um)', 'Image Pixel Size (um)'];
const [TO_AXIS, STEP] = ['Object to Source (mm)', 'Rotation Step (deg)'];
/** Some logs give the image's pixel to two decimals only. */
const ROUNDING_MM = 0.005e-3;

/** Without NRecon's sections, in which the same keys describe the slices. */
const main = (ini: Ini) => ini.within('System', 'Acquisition');

export const skyscan: Scanner = {
  notes: /\.log$/i,
  prefixes(file) {
    const ini = main(file);
    const known = /skyscan/i.test(ini.text('Scanner') ?? '') || ini.text(TO_AXIS) || ini.text(STEP);
    const stem = stemOf(ini.source).replace(/_rec$/i, '');
    return known ? [ini.text('Filename Prefix'), stem] : undefined;
  },
  ending: NUMBERED,
  byproducts: /_(arc|spr|rec|pp\d|prev(iew)?)(\d*|_.*)\.\w+$/i,

  async read(file) {
    const ini = main(file);
    const path = ini.text('Scanning Trajectory');
    if (path && !/^(round|circ)/i.test(path)) {
      ini.warnings.push(helical(`its Scanning Trajectory in ${ini.name} is ${quote(path)}`));
    }
    const { magnification, ...distances } = readDistances(ini, TO_AXIS, 'Camera to Source (mm)');
    const binSize = readPixel(ini, magnification);
    const line = ini.number('Optical Axis (line)');
    const corrected = !/^off/i.test(ini.text('Flat Field Correction') ?? '');
    return {
      ...distances,
      columns: ini.positive('Number of Columns'),
      rows: ini.positive('Number of Rows'),
      binSize,
      rowSize: binSize,
      centreRow: line === undefined ? undefined : ini.found(line, 'Optical Axis (line)'),
      whiteLevel: corrected ? ini.finding('Reference Intensity') : undefined,
      counts: true,
      views: readViews(ini),
    };
  },
};

/** The image's pixel is the calibrated one. The camera's is nominal, but has not been rounded. */
function readPixel(ini: Ini, magnification?: number) {
  const binning = Number(/^[1-9]\d*/.exec(ini.text('Camera binning') ?? '')?.[0] ?? 1);
  const image = magnification && ini.finding(IMAGE_PIXEL, undefined, 1e-3);
  const camera = ini.finding(CAMERA_PIXEL, image ? undefined : 'binSize', binning * 1e-3);
  if (!image) return camera;
  return camera && Math.abs(camera.value / magnification - image.value) <= ROUNDING_MM
    ? camera
    : ini.found(image.value * magnification, `${IMAGE_PIXEL} and the two distances`);
}

/** CC, the usual direction, is this project's. */
function readViews(ini: Ini): Views | undefined {
  const count = ini.positive('Number of Files', 'angles');
  const step = ini.number(STEP, 'angles', isStep);
  if (!count || !step) return undefined;
  const direction = ini.text('Rotation Direction') ?? 'CC';
  if (!/^(cc|cw|ccw)$/i.test(direction)) {
    ini.warnings.push(
      doubt(`${ini.name} has the unknown Rotation Direction ${quote(direction)}; CC is assumed.`),
    );
  }
  const sign = /^cw$/i.test(direction) ? -1 : 1;
  const start = ini.number('Scanning Start Angle') ?? 0;
  const angleOf = (view: number) => sign * (start + view * step);
  return { count, first: 0, spare: -1, angleOf, from: ini.name };
}
