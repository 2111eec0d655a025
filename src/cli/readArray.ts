/** Reading an array whose shape a geometry lays down. */
import { basename } from 'node:path';
import { checkFinite } from '../core/checkMeasurements.ts';
import { InputError, quote } from '../core/errors.ts';
import { dataShapeOf, isVolume, shapeOf, type AnyGeometry } from '../core/volume/geometry.ts';
import { openImageData } from '../io/open.ts';
import { pathSource } from '../io/pathSource.ts';

interface Axes {
  shape: number[];
  names: string;
}

export const imageAxes = (geometry: AnyGeometry): Axes => ({
  shape: shapeOf(geometry),
  names: isVolume(geometry) ? 'depth × height × width' : 'height × width',
});

export const dataAxes = (geometry: AnyGeometry): Axes => ({
  shape: dataShapeOf(geometry),
  names: isVolume(geometry) ? 'views × rows × bins' : 'views × bins',
});

export async function readArray(path: string, { shape, names }: Axes, dataset?: string) {
  const file = await openImageData(await pathSource(path));
  const name = quote(basename(path));
  try {
    const named = file.datasets.filter((array) => dataset === undefined || array.name === dataset);
    const fitting = named.filter((array) => array.shape.join() === shape.join());
    if (fitting.length !== 1) {
      const held = file.datasets
        .slice(0, 8)
        .map((array) => `${quote(array.name)} of ${array.shape.join(' × ')}`)
        .join(', ');
      throw new InputError(
        fitting.length > 1 || named.length === 0
          ? `${name} holds ${held}. Pick one with --dataset.`
          : `The geometry needs ${shape.join(' × ')} values (${names}), but ${name} holds ${held}.`,
      );
    }
    const stored = await fitting[0].read();
    const values = stored instanceof Float32Array ? stored : new Float32Array(stored);
    const [height, width] = shape.slice(-2);
    for (let start = 0, plane = 0; start < values.length; start += height * width, plane++) {
      const what = shape.length > 2 ? `Plane ${plane} of ${name}` : name;
      checkFinite(what, values.subarray(start, start + height * width), width);
    }
    return { values, warnings: file.warnings, linked: file.linked };
  } finally {
    file.close();
  }
}

export async function readTruth(path: string | undefined, geometry: AnyGeometry) {
  return path === undefined ? undefined : (await readArray(path, imageAxes(geometry))).values;
}
