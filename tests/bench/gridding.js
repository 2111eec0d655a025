import * as ct from '../../dist/node/index.js';
import { square } from '../support/objectScans.js';
import { table } from './common.js';

/** Without the back end's own way to the image, `fbp` filters in float64 and backprojects. */
const directly = (geometry, kernel) => ct.createProjector(geometry, kernel);

const CASES = [
  ['750 views, no noise', square(1024, 750), 0],
  ['750 views, 1% noise', square(1024, 750), 0.01],
  ['The same, Hann', square(1024, 750), 0.01, 'hann'],
  ['120 views', square(1024, 120)],
  ['300 views over 90°', square(1024, 1, { anglesDeg: ct.equispacedAngles(300, 0, 90) })],
  [
    '1001², 500 golden angles, off centre',
    square(1001, 1, { anglesDeg: ct.goldenAngles(500, 360), bins: 1060, centre: 520.3 }),
  ],
  ['512², pixels of 2 bins', square(512, 750, { bins: 1024, pixelSize: 2 })],
  ['2048², 1500 views', square(2048, 1500)],
];

export default async function gridding() {
  const rows = [];
  for (const [name, geometry, noise = 0.002, window = 'ram-lak'] of CASES) {
    const truth = ct.drawPhantom('shepp-logan', geometry.width);
    const clean = ct.analyticSinogram('shepp-logan', geometry);
    const peak = clean.reduce((a, b) => Math.max(a, b));
    const sinogram = ct.addGaussianNoise(clean, noise * peak, 1);
    const { image, last } = await ct.reconstruct({ geometry, sinogram }, { method: 'fbp', window });
    const direct = ct.fbp({ geometry, sinogram }, directly, window);
    const projected = ct.applyForward(ct.createProjector(geometry, 'strip'), image);
    rows.push({
      case: name,
      'error, direct': ct.relativeError(direct, truth),
      'error, gridding': ct.relativeError(image, truth),
      difference: ct.relativeError(image, direct),
      'reported residual / true': last.residual / ct.relativeError(projected, sinogram),
    });
  }
  table('FBP by gridding against direct backprojection: Shepp-Logan, 1024² unless stated', rows);
}
