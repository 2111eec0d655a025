/** The notes, held against the images that are there: those may be fewer, more, binned or cropped. */
import { quote } from '../../core/errors.ts';
import type { Dataset } from '../../io/dataFile.ts';
import { finding } from '../findings.ts';
import type { Metadata } from '../metadata.ts';
import { doubt } from '../warnings.ts';
import { fitDetector } from './fitDetector.ts';
import { fitViews } from './fitViews.ts';
import type { Ini } from './ini.ts';
import { untilGiven } from './needs.ts';
import type { Acquisition } from './scanner.ts';

export const FRAME_BY_FRAME = {
  stack: 'projections',
  layout: 'views-bins',
  reason: 'The scanner stores one projection after another.',
} as const;

/** `numbers` are those in the names of the images, where `data` is a series of them. */
export function fitFrames(
  ini: Ini,
  scan: Acquisition,
  data: Dataset,
  numbers?: number[],
): Metadata {
  const { views, sourceOrigin, sourceDetector } = scan;
  const warnings = [...ini.warnings];
  const shape = data.shape.filter((length, axis) => length > 1 || (numbers && axis > 0));
  const frameBeside = (axis: number) => shape.filter((_, other) => other !== axis).toReversed();
  const isDetector = ([columns, rows = scan.rows]: (number | undefined)[]) =>
    columns === scan.columns && rows === scan.rows;
  // An array that was put together from the images may have its views along another axis.
  const lengths = views ? [views.count, views.count + (views.spare ?? 0)] : [];
  const fitting = shape.findIndex(
    (length, axis) => lengths.includes(length) && (axis === 0 || isDetector(frameBeside(axis))),
  );
  const axis = numbers ? 0 : Math.max(fitting, 0);
  const [columns = 1, rows] = frameBeside(axis);

  let angles: Metadata = {};
  if (views && (numbers || fitting >= 0)) {
    const inOrder = Array.from({ length: shape[axis] }, (_, i) => views.first + i);
    angles = fitViews(ini.name, views, numbers ?? inOrder, warnings);
  } else if (views) {
    const misfit = `${ini.name} lists ${views.count} views, which no axis of ${quote(data.name)} has`;
    if (columns !== scan.columns) return { warnings: [doubt(`${misfit}, so it is not used.`)] };
    warnings.push(untilGiven(doubt(`${misfit}, so its angles are not used.`), 'angles'));
  }

  // Images of another type than the scanner's own have been processed since.
  const bits = Number(/^uint(8|16)$/.exec(data.dtype)?.[1] ?? 0);
  const { whiteLevel, ...detector } = fitDetector(ini.name, scan, { columns, rows }, warnings);
  const metadata: Metadata = {
    ...angles,
    ...detector,
    sourceOrigin,
    sourceDetector,
    order: numbers && scan.upright !== false ? FRAME_BY_FRAME : undefined,
    values:
      bits && scan.counts
        ? finding('counts', 'file', `The scanner that wrote ${ini.name} stores counts.`)
        : undefined,
    whiteLevel: bits && whiteLevel && whiteLevel.value <= 2 ** bits ? whiteLevel : undefined,
    warnings,
  };
  // What the notes do not say must not hide what the images' own file does.
  return Object.fromEntries(Object.entries(metadata).filter(([, value]) => value !== undefined));
}
