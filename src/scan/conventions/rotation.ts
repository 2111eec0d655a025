/** Which of a file's many angles is the sample's rotation, and along which axis it runs. */
import { quote } from '../../core/errors.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { ANGLE_LEAF, anglesIn } from '../files/angles.ts';
import { isVector, leafOf, sizeOf } from '../files/shapes.ts';
import type { Metadata } from '../metadata.ts';
import { doubt } from '../warnings.ts';
import type { NamedAxis } from './axes.ts';
import { constantOf, fieldAt, unitOf } from './quantities.ts';

const ANGLE_UNIT = /^(deg|rad|°)/i;
const ANGLE_WORD = /theta|angle|omega|tilt|rot|(^|_)(phi|r[xyz])($|_)/i;
const OTHER_WORD = /^[xyz]($|_)|time|frame|image|index|number|key|row|col|pixel|slice|point/i;

/** A unit settles it; without one the name does. */
export const isAngular = ({ name, field }: NamedAxis) =>
  field && unitOf(field) ? ANGLE_UNIT.test(unitOf(field)) : ANGLE_WORD.test(name);

export async function findRotation(
  file: DataFile,
  data: Dataset,
  axes: readonly NamedAxis[],
): Promise<Pick<Metadata, 'angles' | 'warnings'> & { axis?: number }> {
  const vectors = file.datasets.filter(isVector);
  const fitting = axes.filter(({ axis, field }) => field && sizeOf(field) === data.shape[axis]);
  const angular = fitting.filter(isAngular);
  const turns = vectors.filter(({ attributes }) => attributes.transformation_type === 'rotation');
  const candidates = [
    fieldAt(vectors, /\/sample\/rotation_angle(\/value)?$/, data),
    ...angular.map(({ field }) => field),
    fieldAt(vectors, /\/rotation_angle(\/value)?$/, data),
    ...turns.filter(({ name }) => /\/sample\/./.test(name)),
  ];
  for (const field of candidates) {
    if (!field || (await constantOf(field)) !== undefined) continue;
    const { axis } =
      angular.find((one) => one.field === field) ??
      angular.find((one) => data.shape[one.axis] === sizeOf(field)) ??
      {};
    return { angles: await anglesIn(file, field.name, 'file'), axis };
  }

  // A motor's own name, with no unit, may be all that there is.
  const { field } = fitting.find((one) => one.axis === 0 && !OTHER_WORD.test(one.name)) ?? {};
  if (!field || unitOf(field) || vectors.some((other) => ANGLE_LEAF.test(leafOf(other)))) return {};
  const angles = await anglesIn(file, field.name, 'file');
  const steps = angles.values.slice(1).map((value, i) => value - angles.values[i]);
  if (steps.every((step) => step === 0) || steps.every((step) => step === 1)) return {};
  const text = `The first axis, ${quote(field.name)}, has no unit, and is taken for the angles. If it is something else, give the angles.`;
  return { angles, axis: 0, warnings: [doubt(text)] };
}
