/** From opened files to the source of a volume. */
import { InputError } from '../../core/errors.ts';
import type { Geometry } from '../../core/geometry.ts';
import type { Picture } from '../../core/picture.ts';
import { rowsOf } from '../../core/volume/geometry.ts';
import { wrongArgument } from '../../io/arguments.ts';
import type { Room } from '../../io/slices/room.ts';
import { searchOf } from '../centre/centreInRow.ts';
import { checkRoom, READ_MEMORY_BYTES } from '../expect.ts';
import { detectorArea } from '../files/detectorArea.ts';
import { layOut } from '../layOut.ts';
import type { LoadedVolume } from '../loadedVolume.ts';
import { pickSlice } from '../loadSlice.ts';
import { offsetScanWarnings, seesWholeObject } from '../offsetScan.ts';
import { isIntensity, preparationOf, type ScanOptions } from '../options.ts';
import { overflowsImage } from '../padGrid.ts';
import { binColumns, mean } from '../prepare/plane.ts';
import { checkBinning, keptRows } from '../prepare/reduce.ts';
import { binnedPose, rollOf, unrolledRow, type Binning } from '../prepare/roll.ts';
import { recheckUpright } from '../reading/recheckUpright.ts';
import { checkBeam, findBeam, findRows, type Beam } from '../scanBeam.ts';
import type { SliceStack } from '../stack.ts';
import type { Stages } from '../stages.ts';
import { ranked } from '../warnings.ts';
import { overviewOf, type Overview } from './overview.ts';
import { readRadiographs, sinogramOf } from './radiographs.ts';
import { repairTally } from './repairs.ts';
import { streamRows, type RowSupply } from './rowStream.ts';
import { settleAxis } from './settleAxis.ts';
import { slicesOfRows, volumeGeometry } from './volumeGeometry.ts';

export async function loadVolume(
  stages: Stages,
  given: ScanOptions,
  room: Room = { bytes: READ_MEMORY_BYTES },
): Promise<LoadedVolume> {
  checkRoom(room);
  // A slice of a cone draws on many rows, so a crop of the rows only chooses among the slices.
  const settled = await stages.settled({ ...given, rows: undefined });
  const { stack, options } = settled;
  const { plan } = stack;
  const cropped = detectorArea(plan.cube, { rows: given.rows }, {}).kept.rows;
  const beam = beamOfVolume(stack, options);
  const views = keptRows(stack.order, options);
  const binning = binningOf(stack, options);
  const preparation = preparationOf(options);

  const { centre, roll, warnings: ofRoll } = await settleAxis(stack, options, beam);
  const rows = findRows(plan, options, beam);
  const slice = pickSlice([0, plan.area.slices], options.slice, plan.planeSlice);
  const [rowSize, centreRow] = [rows.rowSize.value, rows.centreRow.value];
  const aspect = rowSize / beam.binSize.value;
  const axis = { centre: centre.finding.value, centreRow, aspect, rollDeg: roll.value };
  const reading =
    roll.value === 0
      ? settled.reading
      : await recheckUpright(stages, settled, binnedPose(plan, axis, [1, 1]));
  const laid = await layOut(stack, options, reading, { beam, centre, slice, ...rows, roll });
  const { geometry: plane, findings } = laid;
  const geometry = volumeGeometry(plan, plane, { rowSize, centreRow }, binning[0]);

  const typicalSlice = await stack.typicalSlice();
  const typical = await stack.prepared(typicalSlice, preparation);
  const overview = () => overviewOf(stack, searchOf(stack, options, beam).preparation);
  // The line integrals of a whole geometry are taken as they are.
  const seen = plan.geometry && !isIntensity(typical.kind) ? undefined : await overview();
  const bands = seen?.bands ?? [];
  // Only the typical row's warning blames the estimate of air, which is good if any row has air.
  const hasAir = seen?.air !== undefined && bands.some(({ ends }) => !ends.cut);
  const width = judgeWidth(hasAir ? [...bands, typical] : [typical, ...bands], plane, options);

  const repairs = repairTally();
  repairs.add(typicalSlice, typical.warnings);
  const volume = {
    air: seen?.air,
    peak: geometry.beam === 'cone' ? seen?.peak : undefined,
    ends: { truncated: typical.ends.truncated, cut: typical.ends.cut },
  };
  const supply: RowSupply = {
    plan,
    views,
    binning,
    room,
    roll: rollOf(plan, findings, binning),
    async prepare(row) {
      const prepared = await stack.prepared(row, { ...preparation, volume });
      repairs.add(row, prepared.warnings);
      return prepared;
    },
  };
  const standing = [
    ...laid.ofReading,
    ...typical.warnings.filter((one) => !one.repaired && one !== typical.ends.warning),
    ...width.ofEnds,
    ...(plan.geometry ? [] : width.ofField),
    ...laid.ofGeometry,
    ...ofRoll,
  ];
  const warned = () => ranked([...standing, ...repairs.warnings()], options);
  const { pixelSize } = geometry;
  return {
    source: {
      geometry,
      rows: (span) => streamRows(supply, span),
      typicalRow: async () =>
        Math.min(rowsOf(geometry) - 1, Math.floor((await overview()).strongestRow / binning[0])),
      // The grid of a whole geometry is part of the problem as it was stated.
      truncated: !plan.geometry && width.truncated,
      negative: typical.negative ?? false,
    },
    slices: given.rows ? slicesOfRows(geometry, cropped, binning[0]) : [0, geometry.depth],
    spacing: [geometry.beam === 'cone' ? pixelSize : rowSize * binning[0], pixelSize, pixelSize],
    ...(beam.binSize.unit && { unit: beam.binSize.unit }),
    findings,
    radiograph: (view) => radiograph(stack, options, supply, view),
    get warnings() {
      return warned().warnings;
    },
    get fixes() {
      return warned().fixes;
    },
  };
}

function beamOfVolume({ plan }: SliceStack, options: ScanOptions): Beam {
  const beam = findBeam(plan, options);
  if (beam.beam.value === 'fan' && plan.area.slices > 1) {
    throw new InputError(
      `The beam is given as a fan, which makes each of the ${plan.area.slices} rows a slice of its own. For a volume give the beam as a cone; or else reconstruct the slices one by one.`,
    );
  }
  checkBeam(beam);
  return beam.beam.value === 'fan' ? { ...beam, beam: { ...beam.beam, value: 'cone' } } : beam;
}

function binningOf({ plan: { cube } }: SliceStack, { binning = 1 }: ScanOptions): Binning {
  checkBinning(binning, cube.columns);
  return [Math.min(binning, cube.slices), binning];
}

/** Whether the object is too wide in any of these rows, for the detector or for the image. */
function judgeWidth(rows: Overview['bands'], geometry: Geometry, options: ScanOptions) {
  const scans = rows.map(({ plane, ends }) => {
    return { geometry, sinogram: binColumns(plane, options.binning ?? 1).values, ends };
  });
  // Rows of nothing but noise would seem to overflow.
  const masses = scans.map(({ sinogram }) => Math.abs(mean(sinogram)));
  const filled = scans.filter((_, i) => masses[i] >= 0.1 * Math.max(...masses));
  const zoomed = Boolean(options.size && options.pixelSize);
  const cutOff = scans.find((scan) => scan.ends.warning && !seesWholeObject(scan))?.ends.warning;
  return {
    truncated: scans.some(({ ends }) => ends.truncated) || (zoomed && filled.some(overflowsImage)),
    ofEnds: cutOff ? [cutOff] : [],
    ofField: filled.flatMap(offsetScanWarnings),
  };
}

async function radiograph(
  stack: SliceStack,
  options: ScanOptions,
  { views, binning, roll }: RowSupply,
  view: number,
): Promise<Picture> {
  if (views[view] === undefined)
    throw wrongArgument('The view', `a whole number from 0 to ${views.length - 1}`, view);
  const frame = await readRadiographs(stack, preparationOf(options), [views[view]], binning);
  const { rows, columns } = frame;
  const values = frame.values.slice();
  const read = (row: number) => ({ sinogram: sinogramOf(frame, row).values });
  for (let row = 0; roll && row < rows; row++)
    values.set((await unrolledRow(read, row, roll)).sinogram, row * columns);
  return { width: columns, height: rows, values };
}
