/** The opened files, each in its role. */
import { InputError } from '../../core/errors.ts';
import type { AnyGeometry } from '../../core/volume/geometry.ts';
import type { ByteSource, DataFile } from '../../io/dataFile.ts';
import { counted, given, listed, type Finding } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import type { ScannerNotes } from '../scanners/table.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';
import type { AngleList } from './angles.ts';
import { layoutOfFrames, openAny } from './bareNumbers.ts';
import { openCandidates } from './candidates.ts';
import { ownLists, sharable } from './companions.ts';
import { foldVectors, refuseUnfolded } from './foldVectors.ts';
import { firstGeometry } from './geometryFile.ts';
import { linkedBy } from './linked.ts';
import { readNamedAngles } from './namedAngles.ts';
import { byName, isPaperwork, roleByName, stemOf } from './names.ts';
import { groupSeries } from './numbering.ts';
import { pickScan } from './pickScan.ts';
import { assignRoles, withRole, type Opener, type Roles } from './roles.ts';
import { seriesFile } from './series.ts';

export interface Inputs {
  roles: Roles;
  file: DataFile;
  flat: DataFile[];
  dark: DataFile[];
  angles: DataFile[];
  /** The file that the options name for the ray weights. */
  weights?: DataFile;
  /** From the names of a series. */
  namedAngles?: AngleList;
  /** From a file opened with the scan. */
  geometry?: AnyGeometry;
  scanner?: ScannerNotes;
  finding: Finding<string>;
  warnings: ScanWarning[];
}

export async function openInputs(
  sources: readonly ByteSource[],
  options: ScanOptions,
  openStored: Opener,
): Promise<Inputs> {
  const json = sources.filter((source) => roleByName(source) === 'geometry').toSorted(byName);
  const rays = options.geometry ?? (await firstGeometry(json))?.geometry;
  const open: Opener = rays
    ? async (source) => foldVectors(await openStored(source), rays)
    : openStored;

  const { roles, claimed, owners, scanner } = await assignRoles(sources, options, open);
  const data = withRole(roles, 'data');
  const lists = withRole(roles, 'angles');
  const isChosen = data.some((source) => claimed.has(source));
  const eligible = isChosen
    ? groupSeries(data)
        .filter((group) => group.some((source) => claimed.has(source)))
        .flat()
    : data.filter((source) => scanner?.isProjection?.(source) !== false);
  const scan = pickScan(await openCandidates(eligible, lists, open, (one) => claimed.has(one)));
  if (rays && !scan?.shape.length) await refuseUnfolded(scan?.members ?? lists, rays, open);
  if (!scan) {
    throw new InputError('None of the files holds a scan. Add the sinogram or the projections.');
  }
  const { members, warnings } = scan;
  ignore(roles, data, members);
  const others = isChosen ? unopenedScans(roles) : scan.peers;
  const replaced = { ...options, angles: options.angles ?? options.geometry };
  for (const role of ['flat', 'dark', 'angles', 'geometry'] as const) {
    const found = withRole(roles, role).filter((source) => !claimed.has(source));
    const keep = role === 'angles' ? ownLists : sharable;
    ignore(roles, found, replaced[role] ? [] : keep(found, members[0], others));
  }
  const stated = await firstGeometry(withRole(roles, 'geometry'));
  ignore(roles, withRole(roles, 'geometry'), stated ? [stated.source] : []);

  const { raw } = options;
  const file =
    members.length > 1
      ? { ...seriesFile(members, scan.file, raw), linked: await linkedBy(members, open) }
      : scan.file;
  const openFrames: Opener = (source) => {
    const layout = raw && layoutOfFrames(source, raw, scan.shape);
    return layout === raw ? open(source) : openAny(source, layout);
  };
  const flat = await Promise.all(withRole(roles, 'flat').map(openFrames));
  const dark = await Promise.all(withRole(roles, 'dark').map(openFrames));
  const angles = await Promise.all(withRole(roles, 'angles').map(open));
  const [weights] = await Promise.all(withRole(roles, 'weights').map(open));
  for (const one of [file, ...flat, ...dark, weights])
    warnings.push(...(one?.warnings ?? []).map((text) => doubt(text)));
  const ignored = withRole(roles, 'ignored').map(({ name }) => name);
  if (ignored.length > 0) {
    warnings.push(note(`Passed over ${counted(ignored.length, 'file')}: ${listed(ignored)}.`));
  }
  for (const [source, owner] of owners) roles.set(source, roles.get(owner) ?? 'data');

  return {
    roles,
    file,
    flat,
    dark,
    angles,
    weights,
    namedAngles: members.length > 1 ? await readNamedAngles(file) : undefined,
    geometry: stated?.geometry,
    scanner,
    finding: options.file && !scan.contested ? given(members[0].name) : scan.finding,
    warnings,
  };
}

function ignore(roles: Roles, sources: ByteSource[], except: ByteSource[]): void {
  const kept = new Set(except);
  for (const source of sources) if (!kept.has(source)) roles.set(source, 'ignored');
}

/** Beside a chosen scan, what may be another: the first of a series, or one with angles of its name. */
function unopenedScans(roles: Roles): ByteSource[] {
  const stems = new Set(withRole(roles, 'angles').map(stemOf));
  const groups = groupSeries(withRole(roles, 'ignored').filter((one) => !isPaperwork(one)));
  return groups.flatMap((group) => group.filter((one, i) => i === 0 || stems.has(stemOf(one))));
}
