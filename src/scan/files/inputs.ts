/** The opened files, each in its role. */
import { InputError, messageOf, quote } from '../../core/errors.ts';
import type { Geometry } from '../../core/geometry.ts';
import { parseGeometry } from '../../core/parseGeometry.ts';
import type { ByteSource, DataFile } from '../../io/dataFile.ts';
import { decodeText } from '../../io/text.ts';
import { counted, finding, given, listed, type Finding } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import { findScannerNotes, type ScannerNotes } from '../scanners/table.ts';
import { ANGLE_LEAF } from './angles.ts';
import { foldVectors } from './foldVectors.ts';
import { byName, groupSeries, roleByName, soundsLikeWeights } from './names.ts';
import { assignRoles, withRole, type Opener, type Roles } from './roles.ts';
import { seriesFile } from './series.ts';
import { isArray, largest, leafOf, longAxes, sizeOf } from './shapes.ts';
import { doubt, type ScanWarning } from '../warnings.ts';

const MAX_JSON_BYTES = 2 ** 22;

export interface Inputs {
  roles: Roles;
  file: DataFile;
  flat: DataFile[];
  dark: DataFile[];
  angles: DataFile[];
  /** The file that the options name for the ray weights. */
  weights?: DataFile;
  /** From a file opened with the scan. */
  geometry?: Geometry;
  scanner?: ScannerNotes;
  finding: Finding<string>;
  warnings: ScanWarning[];
}

export async function openInputs(
  sources: readonly ByteSource[],
  options: ScanOptions,
  openStored: Opener,
): Promise<Inputs> {
  const rays = options.geometry ?? (await firstGeometry(sources));
  const open: Opener = rays
    ? async (source) => foldVectors(await openStored(source), rays)
    : openStored;
  const roles = await assignRoles(sources, options, open);
  const scanner = await findScannerNotes(
    sources,
    sources.find(({ name }) => name === options.file),
  );
  for (const source of withRole(roles, 'data')) {
    if (!options.file && scanner?.isProjection?.(source) === false) roles.set(source, 'ignored');
  }
  for (const source of scanner?.sources ?? []) roles.set(source, 'scanner');
  const { file, members, rivals } = await pickScan(withRole(roles, 'data'), options, open);
  for (const source of withRole(roles, 'data')) {
    if (!members.includes(source)) roles.set(source, 'ignored');
  }
  let geometry: Geometry | undefined;
  for (const source of withRole(roles, 'geometry')) {
    const found = geometry ? undefined : await readGeometry(source);
    if (!found) roles.set(source, 'ignored');
    geometry ??= found;
  }

  const openAll = (role: 'flat' | 'dark' | 'angles' | 'weights') =>
    Promise.all(withRole(roles, role).map(open));
  const [flat, dark, angles, weights] = [
    await openAll('flat'),
    await openAll('dark'),
    await openAll('angles'),
    await openAll('weights'),
  ];
  const warnings = [file, ...flat, ...dark, ...angles, ...weights]
    .flatMap((f) => f.warnings)
    .map((text) => doubt(text));
  const ignored = withRole(roles, 'ignored').map(({ name }) => name);
  if (ignored.length > 0) {
    warnings.push(doubt(`Passed over ${counted(ignored.length, 'file')}: ${listed(ignored)}.`));
  }
  const { name } = members[0];
  let found = finding(name, 'inferred', 'It is the only file that holds a scan.');
  if (options.file) found = given(name);
  else if (members.length > 1) {
    found = finding(name, 'inferred', `It is the first of ${members.length} numbered pictures.`);
  } else if (rivals) {
    found = finding(name, 'assumed', 'Several files hold a scan, and this one holds the most.');
    warnings.push(
      doubt(`Several files hold a scan; ${quote(name)} is used. Open one alone to choose.`),
    );
  }
  return {
    roles,
    file,
    flat,
    dark,
    angles,
    weights: weights[0],
    geometry,
    scanner,
    finding: found,
    warnings,
  };
}

/** A series of pictures if there is one; else the file with angles, and then the largest array. */
async function pickScan(sources: ByteSource[], options: ScanOptions, open: Opener) {
  const groups = groupSeries(sources).filter(
    (group) => !options.file || group.some(({ name }) => name === options.file),
  );
  if (groups.length === 0) {
    throw new InputError('None of the files holds a scan. Add the sinogram or the projections.');
  }
  const [series] = groups;
  if (series.length > 2) {
    const first = await open(series[0]);
    const frame = largest(first.datasets);
    if (frame && longAxes(frame).length <= 2 && !hasAngles(first)) {
      return {
        file: seriesFile(series, first, frame, options.raw),
        members: series,
        rivals: false,
      };
    }
  }

  const singles = groups.flat().filter(({ name }) => !options.file || name === options.file);
  const opened = [];
  const faults = [];
  for (const source of singles.toSorted((a, b) => b.size - a.size)) {
    try {
      const file = await open(source);
      const array = largest(file.datasets.filter(isArray));
      opened.push({ source, file, size: array ? sizeOf(array) : 0, angles: hasAngles(file) });
    } catch (error) {
      // The largest file is likely the scan, and a thumbnail must not stand in for it.
      if (opened.length === 0) faults.push(error);
    }
  }
  if (faults.length > 0) throw faults[0];
  // Ray weights are as large as their scan, and may be opened with it before they are named.
  const [best, second] = opened.toSorted(
    (a, b) =>
      +b.angles - +a.angles ||
      b.size - a.size ||
      +soundsLikeWeights(a.source) - +soundsLikeWeights(b.source),
  );
  return { file: best.file, members: [best.source], rivals: second?.size > 0 };
}

function hasAngles({ datasets }: DataFile): boolean {
  return datasets.some((dataset) => ANGLE_LEAF.test(leafOf(dataset)) && sizeOf(dataset) > 1);
}

async function firstGeometry(sources: readonly ByteSource[]): Promise<Geometry | undefined> {
  for (const source of sources.filter((one) => roleByName(one) === 'geometry').toSorted(byName)) {
    const geometry = await readGeometry(source);
    if (geometry) return geometry;
  }
  return undefined;
}

/** Undefined for other JSON, such as a scanner's own notes. */
async function readGeometry(source: ByteSource): Promise<Geometry | undefined> {
  if (source.size > MAX_JSON_BYTES) return undefined;
  const text = decodeText(await source.read(0, source.size));
  if (!/"(anglesDeg|binSize)"/.test(text)) return undefined;
  try {
    return parseGeometry(JSON.parse(text));
  } catch (error) {
    throw new InputError(`${quote(source.name)} is not a valid geometry. ${messageOf(error)}`);
  }
}
