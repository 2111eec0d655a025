/** What each frame of a NeXus or DataExchange stack is, at which angle, and how they are stored. */
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { isVector, longAxes, nearest, shapeText } from '../files/shapes.ts';
import type { Metadata } from '../metadata.ts';
import { columnAxis, namedAxes, orderOf } from './axes.ts';
import { findRotation, isAngular } from './rotation.ts';

export interface Frames extends Pick<Metadata, 'angles' | 'keys' | 'order' | 'warnings'> {
  count: number;
  columns: number;
}

export async function readFrames(file: DataFile, data: Dataset): Promise<Frames> {
  const axes = namedAxes(file, data);
  const { axis, ...rotation } = await findRotation(file, data, axes);
  const named = axis ?? axes.find(isAngular)?.axis;
  const view = named ?? 0;
  const column = columnAxis(data, axes, view);
  const count = data.shape[view];

  const lists = file.datasets.filter((d) => isVector(d) && d.shape.includes(count));
  // The control keys also tell alignment frames, as −1, from projections.
  const keys = nearest(lists, /^imagekeycontrol$/, data) ?? nearest(lists, /^imagekey$/, data);
  const standard = file.datasets.some(
    (d) => /(exchange|detector)\/data$/.test(d.name) && shapeText(d) === shapeText(data),
  );
  let order: Metadata['order'];
  if (named !== undefined && longAxes(data).includes(named)) {
    order = orderOf(data, view, column, 'The file names its axes.');
  } else if (keys || standard) {
    const reason = 'The format stores one projection after another.';
    order = { stack: 'projections', layout: 'views-bins', reason };
  }
  return {
    ...rotation,
    keys: keys && Array.from(await keys.read()),
    order,
    count,
    columns: column === undefined ? 1 : data.shape[column],
  };
}
