/** How the opened files make a stack of sinograms: the array, its angles, its flats and darks. */
import { InputError, quote } from '../../core/errors.ts';
import { extent } from '../../core/vector.ts';
import { isVolume, rowsOf, type AnyGeometry } from '../../core/volume/geometry.ts';
import type { Dataset } from '../../io/dataFile.ts';
import { brief, counted, finding, type Findings } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import { findCentreRow, isCone } from '../scanBeam.ts';
import { angleRangeOf, angleUnitOf, withoutRests } from './angles.ts';
import type { Cube } from './cube.ts';
import { detectorArea, within, type DetectorArea } from './detectorArea.ts';
import type { Inputs } from './inputs.ts';
import type { Metadata } from '../metadata.ts';
import { containerMetadata } from '../scanners/table.ts';
import { readMetadata } from './metadata.ts';
import { orient } from './orientation.ts';
import { pickDataset } from './pickDataset.ts';
import { findRayWeights, type RayWeights } from './rayWeights.ts';
import { findReferences, indicesOf, type Frames } from './references.ts';
import { shapeText, asMeasured } from './shapes.ts';
import { findAngleList, matchAngles, spreadAngles } from './viewAngles.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';

export interface Plan {
  data: Dataset;
  area: DetectorArea;
  /** This and the cubes below hold only the area that is kept. */
  cube: Cube;
  /** The cube's frames that are projections, and the angle of each. */
  frames: number[];
  anglesDeg: number[];
  flat: Frames[];
  dark: Frames[];
  rayWeights?: RayWeights;
  metadata: Metadata;
  geometry?: AnyGeometry;
  /** In a cone, the cube's slice that lies in the source's plane, if one does. */
  planeSlice?: number;
  findings: Pick<Findings, 'file' | 'dataset' | 'stack' | 'layout' | 'angles' | 'angleUnit'>;
  warnings: ScanWarning[];
}

const AS_A_VOLUME = {
  stack: 'projections',
  layout: 'views-bins',
  reason: 'The projections of a volume’s geometry are views × rows × bins.',
} as const;

export async function makePlan(inputs: Inputs, options: ScanOptions): Promise<Plan> {
  const [stored, dataset, ofChoice] = pickDataset(inputs.file, options);
  const data = asMeasured(stored);
  const warnings = [...inputs.warnings, ...ofChoice];
  if (stored.colour) warnings.push(note('The scan is a colour picture; its luminance is used.'));
  if (dataset.origin === 'assumed') {
    warnings.push(
      doubt(
        `Several arrays could be the scan; ${quote(data.name)} is used. If that is wrong, give the dataset.`,
      ),
    );
  }
  const metadata = await allMetadata(inputs, stored, options);
  warnings.push(...(metadata.warnings ?? []));
  const geometry = options.geometry ?? inputs.geometry;
  let list = await findAngleList(
    inputs,
    stored,
    options,
    { geometry, stated: metadata.angles },
    warnings,
  );
  if (list?.origin === 'file' && metadata.helsinki) list.unit ??= 'degrees';

  const counts = metadata.keys
    ? [metadata.keys.length]
    : list
      ? [list.values.length, withoutRests(list.values).length]
      : [];
  const rows = geometry && isVolume(geometry) ? rowsOf(geometry) : undefined;
  const stated = metadata.order ?? (rows ? AS_A_VOLUME : undefined);
  const evidence = { counts, columns: geometry?.bins, stated };
  const { cube, layout, stack, warnings: doubts } = await orient(data, options, evidence);
  warnings.push(...doubts);
  const keys = metadata.keys?.length === cube.views ? metadata.keys : undefined;
  const frames = keys ? indicesOf(keys, 0) : [...Array(cube.views).keys()];
  if (frames.length === 0) {
    throw new InputError(
      `The image keys of ${quote(inputs.file.name)} mark no frame as a projection.`,
    );
  }

  const fan = options.beam ? options.beam !== 'parallel' : metadata.sourceOrigin !== undefined;
  list ??= spreadAngles(options, frames.length, fan ? 360 : 180, warnings);
  list = { ...list, values: matchAngles(list, data, cube, frames, warnings) };
  const angleUnit = angleUnitOf(list, list.origin === 'assumed' ? undefined : options.angleUnit);
  const anglesDeg = list.values.map((a) =>
    angleUnit.value === 'radians' ? (a * 180) / Math.PI : a,
  );
  const [minDeg, maxDeg] = extent(anglesDeg);
  const reason = `They are taken from ${list.from}.`;
  const angles = finding({ count: frames.length, minDeg, maxDeg }, list.origin, reason);
  if (angleUnit.origin === 'inferred' && angleUnit.value === 'radians' && maxDeg - minDeg > 365) {
    warnings.push(
      doubt(
        `The angles are taken as radians, which makes them span ${brief(maxDeg - minDeg)}°. They may be degrees.`,
        { label: 'Take degrees', options: { angleUnit: 'degrees' } },
      ),
    );
  }
  if (geometry && geometry.bins !== cube.columns) {
    throw new InputError(
      `The geometry has ${geometry.bins} bins, but the ${shapeText(data)} array has ${cube.columns} columns. Correct the geometry, or give the layout.`,
    );
  }
  if (rows && rows !== cube.slices) {
    throw new InputError(
      `The geometry has ${counted(rows, 'row')}, but the ${shapeText(data)} array has ${cube.slices}. Correct the geometry, or give the order of the axes.`,
    );
  }

  const [flat, dark] = (['flat', 'dark'] as const).map((kind) =>
    options.values === 'line-integrals' || (options.values === 'emission' && kind === 'flat')
      ? []
      : findReferences(kind, options[kind], inputs, { data, cube, keys }),
  );
  if (
    options.values === 'line-integrals' &&
    [options.flat ?? [], options.dark ?? []].flat().length > 0
  ) {
    warnings.push(
      doubt('The flat and dark are not used, because the values are given as line integrals.'),
    );
  }
  if (options.values === 'emission' && [options.flat ?? [], inputs.flat].flat().length > 0) {
    warnings.push(doubt('The flat is not used, because the values are given as emission counts.'));
  }
  const rayWeights =
    options.rayWeights === undefined
      ? undefined
      : findRayWeights(options.rayWeights, inputs, stored, cube);
  const findings = { file: inputs.finding, dataset, stack, layout, angles, angleUnit };
  const area = detectorArea(cube, options, metadata);
  const known = { area, geometry, metadata };
  const [top, bottom] = area.kept.rows;
  const planeRow = isCone(known, options) ? Math.round(findCentreRow(known, options).value) : NaN;
  const cropped = <T extends { cube: Cube }>(some: T) => ({
    ...some,
    cube: within(area, some.cube),
  });
  return {
    data,
    area,
    cube: within(area, cube),
    frames,
    anglesDeg,
    flat: flat.map(cropped),
    dark: dark.map(cropped),
    rayWeights: rayWeights && cropped(rayWeights),
    metadata,
    geometry,
    planeSlice: planeRow >= top && planeRow < bottom ? planeRow - top : undefined,
    findings,
    warnings,
  };
}

/** A scanner's notes come before what the array's own file says. */
async function allMetadata(
  inputs: Inputs,
  stored: Dataset,
  options: ScanOptions,
): Promise<Metadata> {
  const data = asMeasured(stored);
  const notes = await inputs.scanner?.metadata(data);
  // Notes use keys to drop a last view that repeats the first, which a range with both ends includes.
  const keepsAll = angleRangeOf(options)?.inclusive;
  const all: Metadata[] = [
    await readMetadata(inputs.file, stored),
    await containerMetadata(inputs.file, data),
    { ...notes, ...(keepsAll && { keys: undefined }) },
  ];
  const stated = all
    .flatMap((one) => Object.entries(one))
    .filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(stated), warnings: all.flatMap(({ warnings }) => warnings ?? []) };
}
