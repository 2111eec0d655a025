/** How a NeXus file's detector is turned, and how its sample moves from frame to frame. */
import { quote } from '../../core/errors.ts';
import { extent, quantile } from '../../core/vector.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { brief, type Finding } from '../findings.ts';
import type { Metadata } from '../metadata.ts';
import { doubt, type ScanWarning } from '../warnings.ts';
import type { Frames } from './frames.ts';
import { constantOf, millimetresOf, unitOf } from './quantities.ts';

/** Finds a field of the sample, the detector or the source by its name. */
export type Finder = (part: 'sample' | 'detector' | 'source', leaf: string) => Dataset | undefined;

/** In pixels. Less is the noise of an encoder. */
const LEAST_MOTION = 0.05;

/**
 * NeXus has the beam along z and y upwards. Older files from the ESRF have it along x and z
 * upwards; they are known by listing gravity and a turn about z, but none about x.
 */
export async function readOrientation(find: Finder, { datasets }: DataFile) {
  const chain = datasets.filter(({ name }) => /\/detector\/transformations\/[^/]+$/.test(name));
  const turns = chain.filter(({ attributes }) => attributes.transformation_type === 'rotation');
  const [aboutX, aboutY, aboutZ] = [0, 1, 2].map((axis) =>
    turns.filter(({ attributes }) => Math.abs(+`${attributes.vector}`.split(',')[axis]) === 1),
  );
  const gravity = chain.some(({ name }) => name.endsWith('/gravity'));
  const upwards: 'y' | 'z' = gravity && aboutZ.length > 0 && aboutX.length === 0 ? 'z' : 'y';

  // Half a turn about the beam mirrors both ways.
  const [vertical, across, along] =
    upwards === 'y' ? [aboutY, aboutX, aboutZ] : [aboutZ, aboutY, aboutX];
  const isMirrored = async (flag: string, about: Dataset[]) => {
    const stated = await constantOf(find('detector', flag));
    if (stated) return true;
    const halves = await Promise.all([...about, ...along].map(isHalfTurn));
    return halves.filter(Boolean).length % 2 === 1;
  };
  const [columns, rows] = [
    await isMirrored('x_flipped', vertical),
    await isMirrored('y_flipped', across),
  ];
  return { upwards, mirrored: columns || rows ? { columns, rows } : undefined };
}

async function isHalfTurn(turn: Dataset): Promise<boolean> {
  const half = /^rad/i.test(unitOf(turn)) ? Math.PI : 180;
  return Math.abs(Math.abs((await constantOf(turn)) ?? 0) / half - 1) < 1e-3;
}

export async function readShifts(
  find: Finder,
  upwards: 'y' | 'z',
  pixel: { columns?: Finding<number>; rows?: Finding<number> },
  frames: Frames,
): Promise<{ shifts: Metadata['shifts']; warnings: ScanWarning[] }> {
  const warnings: ScanWarning[] = [];
  const isView = Array.from({ length: frames.count }, (_, i) => !frames.keys?.[i]);

  async function along(axis: string, size: Finding<number> | undefined, sign: number) {
    const field = find('sample', `${axis}_translation`);
    if (!field) return undefined;
    // The sample is moved away for the flats, so only the projections count.
    const all = Array.from(await field.read());
    const positions = all.length === frames.count ? all.filter((_, i) => isView[i]) : all;
    const [min, max] = extent(positions);
    if (!(max > min)) return undefined;
    const perUnit = /^(px|pixels?)$/i.test(unitOf(field))
      ? 1
      : (millimetresOf(field) ?? NaN) / (size?.value ?? NaN);
    const travel = (max - min) * perUnit;
    if (travel < LEAST_MOTION) return undefined;

    const [, problem] =
      (
        [
          [
            positions.length !== isView.filter(Boolean).length,
            'it has not one value for each frame',
          ],
          [!positions.every(Number.isFinite), 'some of its values are not numbers'],
          [Number.isNaN(perUnit), 'its unit or the size of a pixel is not known'],
          [
            sign > 0 && travel > frames.columns,
            `${brief(travel)} columns is more than the detector has`,
          ],
        ] as const
      ).find(([holds]) => holds) ?? [];
    if (problem) {
      warnings.push(
        doubt(`The sample moves by ${quote(field.name)}, which is not undone: ${problem}.`),
      );
      return undefined;
    }
    // A motor's zero may lie anywhere.
    const rest = min <= 0 && max >= 0 ? 0 : quantile(positions, 0.5);
    let view = 0;
    return isView.map((moved) => (moved ? sign * (positions[view++] - rest) * perUnit : 0));
  }

  const columns = await along(upwards === 'y' ? 'x' : 'y', pixel.columns, 1);
  // Rows count downwards.
  const rows = await along(upwards, pixel.rows ?? pixel.columns, -1);
  return { shifts: columns || rows ? { columns, rows } : undefined, warnings };
}
