/** Which axis of the array counts the views, which the columns, and which the slices. */
import { InputError, quote } from '../../core/errors.ts';
import { LIMITS } from '../../core/limits.ts';
import type { Dataset } from '../../io/dataFile.ts';
import { finding, given, type Finding, type Origin } from '../findings.ts';
import type { Layout, ScanOptions, Stack } from '../options.ts';
import { mean } from '../prepare/plane.ts';
import { createCube, type Axes, type Cube } from './cube.ts';
import { longAxes, shapeText, sizeOf } from './shapes.ts';
import { doubt, type ScanWarning } from '../warnings.ts';

interface Choice {
  stack?: Stack;
  layout: Layout;
  axes: Axes & { view: number };
}

export interface Evidence {
  /** The numbers of views that the angles allow, the likeliest first. Empty when any would do. */
  counts: number[];
  /** The number of columns, where a geometry states it. */
  columns?: number;
  /** The order that the file's format prescribes. */
  stated?: { stack?: Stack; layout: Layout; reason: string };
}

export interface Orientation {
  cube: Cube;
  layout: Finding<Layout>;
  stack?: Finding<Stack>;
  warnings: ScanWarning[];
}

/** Falls back on the usual order when no axis fits the evidence; the caller reports that. */
export async function orient(
  data: Dataset,
  options: ScanOptions,
  { counts, columns, stated }: Evidence,
): Promise<Orientation> {
  const viewsOf = ({ axes }: Choice) => data.shape[axes.view];
  const narrow = (choices: Choice[], keep: (choice: Choice) => boolean) =>
    choices.some(keep) ? choices.filter(keep) : choices;
  let choices = choicesFor(data).filter(
    ({ stack, layout }) =>
      layout === (options.layout ?? layout) && (!stack || stack === (options.stack ?? stack)),
  );
  const count = counts.find((n) => choices.some((choice) => viewsOf(choice) === n));
  choices = narrow(choices, (choice) => viewsOf(choice) === count);
  choices = narrow(choices, ({ axes }) => data.shape[axes.column] === columns);
  const isStated = ({ stack, layout }: Choice) =>
    layout === stated?.layout && (!stack || stack === stated.stack);
  choices = narrow(choices, isStated);

  let [choice] = choices;
  let origin: Origin = 'assumed';
  let reason = 'Nothing tells the order of the axes, and this is the usual one.';
  const warnings: ScanWarning[] = [];
  const ambiguous = choices.some(({ axes }) => axes.view !== choice.axes.view);
  if (stated && isStated(choice)) [origin, reason] = ['file', stated.reason];
  else if (!ambiguous && count !== undefined) {
    [origin, reason] = ['inferred', `One axis has ${count} entries, as many as there are angles.`];
  } else if (ambiguous && !choice.stack) {
    const steady = await steadyLayout(data, choice.axes);
    if (steady) {
      choice = choices.find(({ layout }) => layout === steady) ?? choice;
      [origin, reason] = ['inferred', 'Read this way, every view adds up to about the same.'];
    }
    if (steady !== 'views-bins' || count !== undefined) {
      const byRow = choice.layout === 'views-bins';
      const [line, other] = byRow ? ['row', 'column'] : ['column', 'row'];
      warnings.push(
        doubt(
          `The layout of the ${shapeText(data)} array is ambiguous from its shape; each ${line} is taken as a view.`,
          {
            label: `Take each ${other} as a view`,
            options: { layout: byRow ? 'bins-views' : 'views-bins' },
          },
        ),
      );
    }
  } else if (ambiguous && count !== undefined && !options.stack) {
    const { stack, layout } = choices.find(({ axes }) => axes.view !== choice.axes.view) ?? choice;
    warnings.push(
      doubt(
        `The order of the ${shapeText(data)} array is ambiguous: two axes have as many entries as there are angles, and the first is taken for the views.`,
        { label: 'Take the second', options: { stack, layout } },
      ),
    );
  }

  const cube = createCube(data, choice.axes);
  checkLimits(data, cube);
  const settle = <T>(value: T, option: unknown) =>
    option ? given(value) : finding(value, origin, reason);
  const stack = choice.stack && settle(choice.stack, options.stack);
  return { cube, layout: settle(choice.layout, options.layout), stack, warnings };
}

/** Every order of the axes, the more usual first. */
export function choicesFor(data: Dataset): Choice[] {
  const long = longAxes(data);
  const [a, b, c] = long.length < 2 ? [0, 1] : long;
  if (c === undefined) {
    return [
      { layout: 'views-bins', axes: { view: a, column: b } },
      { layout: 'bins-views', axes: { view: b, column: a } },
    ];
  }
  return [
    { stack: 'projections', layout: 'views-bins', axes: { view: a, slice: b, column: c } },
    { stack: 'sinograms', layout: 'views-bins', axes: { slice: a, view: b, column: c } },
    { stack: 'sinograms', layout: 'bins-views', axes: { slice: a, column: b, view: c } },
    { stack: 'projections', layout: 'bins-views', axes: { column: a, slice: b, view: c } },
    { stack: 'sinograms-last', layout: 'views-bins', axes: { view: a, column: b, slice: c } },
    { stack: 'sinograms-last', layout: 'bins-views', axes: { column: a, view: b, slice: c } },
  ];
}

/** Each view sees the whole object, so the sums of views vary far less than those of columns. */
async function steadyLayout(data: Dataset, axes: Axes): Promise<Layout | undefined> {
  if (sizeOf(data) > LIMITS.sinogramValues) return undefined;
  const { views, columns, read } = createCube(data, axes);
  const values = await read(0);
  const [rowMeans, columnMeans] = [new Float64Array(views), new Float64Array(columns)];
  const addView = (view: number) => {
    let sum = 0;
    for (let j = 0, i = view * columns; j < columns; j++, i++) {
      if (!Number.isFinite(values[i])) continue;
      sum += values[i] / columns;
      columnMeans[j] += values[i] / views;
    }
    rowMeans[view] = sum;
  };
  for (let view = 0; view < views; view++) addView(view);
  const [byRow, byColumn] = [rowMeans, columnMeans].map((means) => {
    const level = mean(means);
    return mean(means.map((value) => Math.abs(value - level)));
  });
  if (2 * byRow < byColumn) return 'views-bins';
  return 4 * byColumn < byRow ? 'bins-views' : undefined;
}

function checkLimits(data: Dataset, { views, columns }: Cube): void {
  if (views > LIMITS.views || columns > LIMITS.bins || views * columns > LIMITS.sinogramValues) {
    throw new InputError(
      `${quote(data.name)} has ${views} views of ${columns} columns; the limits are ${LIMITS.views} views, ${LIMITS.bins} columns and ${LIMITS.sinogramValues} values a slice. Check the layout, or save a part of the data.`,
    );
  }
}
