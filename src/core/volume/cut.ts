/** One plane of a volume or of its projections, as a picture. An image is its own only plane. */
import { clamp } from '../clamp.ts';
import { direction } from '../geometry.ts';
import { imagePicture, sinogramPicture, type Picture } from '../picture.ts';
import {
  dataShapeOf,
  isVolume,
  rowOfSlice,
  rowsOf,
  shapeOf,
  type AnyGeometry,
  type VolumeGeometry,
} from './geometry.ts';

/** Across the first, the second and the third axis of a volume. */
export const PLANES = ['axial', 'coronal', 'sagittal'] as const;
export type PlaneName = (typeof PLANES)[number];

export interface Cut {
  plane: PlaneName;
  /** How far along its axis each plane lies, from 0 to 1. */
  at: Record<PlaneName, number>;
}

/** The axial plane is the one with most of the Shepp-Logan head's details. */
export const USUAL_CUT: Cut = { plane: 'axial', at: { axial: 0.625, coronal: 0.5, sagittal: 0.5 } };

/** The axial slice with the value that is farthest from zero. */
export function sliceThroughPeak(values: Float32Array): Cut {
  const peak = values.reduce(
    (best, value, i) => (Math.abs(value) > Math.abs(values[best]) ? i : best),
    0,
  );
  return { plane: 'axial', at: { ...USUAL_CUT.at, axial: (peak + 0.5) / values.length } };
}

/** Where an array of three axes is cut. */
export interface Place {
  axis: number;
  index: number;
}

export function placeInVolume(geometry: VolumeGeometry, { plane, at }: Cut): Place {
  const axis = PLANES.indexOf(plane);
  const count = shapeOf(geometry)[axis];
  return { axis, index: Math.min(count - 1, Math.floor(at[plane] * count)) };
}

/** The row that sees an axial slice, or the view that looks most squarely at an upright plane. */
export function placeInData(geometry: VolumeGeometry, cut: Cut): Place {
  if (cut.plane === 'axial') {
    const row = Math.round(rowOfSlice(geometry, placeInVolume(geometry, cut).index));
    return { axis: 1, index: clamp(row, 0, rowsOf(geometry) - 1) };
  }
  // From behind it is seen mirrored, which only settles a tie.
  const squareness = geometry.anglesDeg.map((angleDeg) => {
    const [cos] = direction(angleDeg - (cut.plane === 'coronal' ? 0 : 90));
    return Math.abs(cos) + 1e-9 * cos;
  });
  return { axis: 0, index: squareness.indexOf(Math.max(...squareness)) };
}

export function imageCut(geometry: AnyGeometry, values: Float32Array, cut: Cut): Picture {
  if (!isVolume(geometry)) return imagePicture(geometry, values);
  return pictureAt(shapeOf(geometry), values, placeInVolume(geometry, cut));
}

export function dataCut(geometry: AnyGeometry, values: Float32Array, cut: Cut): Picture {
  if (!isVolume(geometry)) return sinogramPicture(geometry, values);
  return pictureAt(dataShapeOf(geometry), values, placeInData(geometry, cut));
}

/**
 * Of the two axes that are left, the slower runs down. A volume's rows count against y, so a sagittal
 * picture has the last of them on its left.
 */
export function pictureAt(
  shape: readonly number[],
  all: Float32Array,
  { axis, index }: Place,
): Picture {
  const strides = [shape[1] * shape[2], shape[2], 1];
  const [height, width] = shape.toSpliced(axis, 1);
  const [down, across] = strides.toSpliced(axis, 1);
  const [first, step] = axis === 2 ? [(width - 1) * across, -across] : [0, across];
  const corner = index * strides[axis] + first;
  const values = new Float32Array(width * height);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) values[y * width + x] = all[corner + y * down + x * step];
  return { width, height, values };
}
