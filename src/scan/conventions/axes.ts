/** The names that NeXus and DataExchange give to an array's axes, and the order that follows. */
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { isVector, longAxes, shapeText } from '../files/shapes.ts';
import type { Metadata } from '../metadata.ts';
import { signalsOf } from './entries.ts';
import { groupOf } from './quantities.ts';

export interface NamedAxis {
  /** An index into the shape of the data. */
  axis: number;
  name: string;
  /** The coordinates along it, where the file has them. */
  field?: Dataset;
}

/** An NXdata group may hold a link to `data`, which is listed under a path of its own. */
export function namedAxes(file: DataFile, data: Dataset): NamedAxis[] {
  const signals = new Set(signalsOf(file));
  const twins = file.datasets.filter(
    (d) => d !== data && signals.has(d.name) && shapeText(d) === shapeText(data),
  );
  return [data, ...twins].flatMap((signal) => axesOf(file, signal));
}

function axesOf({ datasets, text }: DataFile, signal: Dataset): NamedAxis[] {
  const group = groupOf(signal.name);
  const attribute = (name: string) => text[`${group || '/'}@${name}`];
  const names = String(signal.attributes.axes ?? attribute('axes') ?? '')
    .split(/[:,]/)
    .map((name) => name.replaceAll(/[[\]'"]/g, '').trim());
  const fields = new Map(
    datasets
      .filter((dataset) => isVector(dataset) && groupOf(dataset.name) === group)
      .map((field) => [field.name.slice(group.length + 1), field]),
  );
  return [...new Set([...names, ...fields.keys()])].flatMap((name) => {
    const field = fields.get(name);
    const listed = names.indexOf(name);
    // The oldest files count the axes from 1, in an attribute of the field.
    const axis = Number(
      attribute(`${name}_indices`) ?? (listed >= 0 ? listed : Number(field?.attributes.axis) - 1),
    );
    return /^\.?$/.test(name) || !(axis in signal.shape) ? [] : { axis, name, field };
  });
}

/** By the places of the views and the columns among the axes that hold more than one value. */
const ORDERS: Record<string, Omit<NonNullable<Metadata['order']>, 'reason'>> = {
  'v.c': { stack: 'projections', layout: 'views-bins' },
  '.vc': { stack: 'sinograms', layout: 'views-bins' },
  '.cv': { stack: 'sinograms', layout: 'bins-views' },
  'c.v': { stack: 'projections', layout: 'bins-views' },
  'vc.': { stack: 'sinograms-last', layout: 'views-bins' },
  'cv.': { stack: 'sinograms-last', layout: 'bins-views' },
  vc: { layout: 'views-bins' },
  cv: { layout: 'bins-views' },
};

/** The axis called x, or else the last one beside the views. */
export function columnAxis(data: Dataset, axes: readonly NamedAxis[], view: number) {
  const rest = longAxes(data).filter((axis) => axis !== view);
  return axes.find(({ name, axis }) => name === 'x' && rest.includes(axis))?.axis ?? rest.at(-1);
}

export function orderOf(data: Dataset, view: number, column: number | undefined, reason: string) {
  const marks = longAxes(data).map((axis) => (axis === view ? 'v' : axis === column ? 'c' : '.'));
  const order = ORDERS[marks.join('')];
  return order && { ...order, reason };
}
