/** The pixel and the axis in images that may have been binned or cropped since the scan. */
import { brief, type Finding } from '../findings.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';
import { toBinned } from '../prepare/plane.ts';
import { untilGiven } from './needs.ts';
import type { Acquisition } from './scanner.ts';

type Detector = Pick<Acquisition, 'binSize' | 'rowSize' | 'centre' | 'centreRow' | 'whiteLevel'>;

/** `rows` is absent for a single sinogram. */
export function fitDetector(
  notes: string,
  scan: Acquisition,
  { columns, rows }: { columns: number; rows?: number },
  warnings: ScanWarning[],
): Detector {
  const { binSize, rowSize, whiteLevel } = scan;
  const [statedColumns, statedRows] = [scan.columns ?? columns, scan.rows ?? rows ?? 1];
  const onDetector = (place: Finding<number> | undefined, count: number, what: string) => {
    if (!place || (place.value >= -0.5 && place.value <= count)) return place;
    const text = `The ${what} ${brief(place.value)} is off the detector, and is not used.`;
    return void warnings.push(doubt(`${text} ${place.reason}`));
  };
  const centre = onDetector(scan.centre, statedColumns, 'centre');
  const centreRow = onDetector(scan.centreRow, statedRows, 'central row');
  const differs = `${notes} describes images of ${statedColumns} × ${statedRows} pixels, but these have ${columns} × ${rows ?? 1}`;

  if (columns === statedColumns) {
    if (rows === statedRows) return { binSize, rowSize, whiteLevel, centre, centreRow };
    if (rows) warnings.push(note(`${differs}. They are taken as some of the rows.`));
    return { binSize, rowSize, whiteLevel, centre };
  }

  const ratio = statedColumns / columns;
  const factor = Math.round(ratio);
  const divides = factor > 1 && Math.floor(statedColumns / factor) === columns;
  const warn = (reading: string, label: string, times: number) => {
    const fix = binSize && { label, options: { binSize: binSize.value * times } };
    warnings.push(
      untilGiven(doubt(`${differs}. ${reading}, the bin size is wrong.`, fix), 'binSize'),
    );
  };
  if (!divides || (rows ?? 1) > Math.ceil(statedRows / factor)) {
    warn(
      'The pixel is taken to be unchanged, as after cropping. If they were resized',
      'Take the images as resized',
      ratio,
    );
    return { binSize, rowSize, whiteLevel };
  }

  warn(
    `They are taken as binned by ${factor}. If they were cropped`,
    'Take the images as cropped',
    1,
  );
  const binned = (stated: Finding<number> | undefined, change: (value: number) => number) =>
    stated && {
      value: change(stated.value),
      origin: 'inferred' as const,
      reason: `${stated.reason} The images are taken as binned by ${factor}.`,
    };
  const allRows = rows === Math.floor(statedRows / factor);
  // The white level is left out, as binning may add the pixels or average them.
  return {
    binSize: binned(binSize, (size) => size * factor),
    rowSize: binned(rowSize, (size) => size * factor),
    centre: binned(centre, (column) => toBinned(column, factor)),
    centreRow: allRows ? binned(centreRow, (row) => toBinned(row, factor)) : undefined,
  };
}
