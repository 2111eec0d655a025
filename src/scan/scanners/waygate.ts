/** GE and Waygate phoenix: NAME.pca beside NAME00001.tif, and perhaps NAME.pcp. */
import { quote } from '../../core/errors.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { doubt } from '../warnings.ts';
import { readAngleTable } from './angleTable.ts';
import { checkLean, helical, readDistances } from './coneBeam.ts';
import type { Ini } from './ini.ts';
import { untilGiven, type Need } from './needs.ts';
import { nameOf } from './places.ts';
import { stemOf } from '../files/names.ts';
import { NUMBERED, type Scanner, type Views } from './scanner.ts';

export const waygate: Scanner = {
  notes: /\.pca$/i,
  prefixes: (ini) =>
    ini.within('Geometry', 'CT').sections.length > 0 ? [stemOf(ini.source)] : undefined,
  ending: NUMBERED,
  companions: /\.pc[jpr]$|_(bright_\d+kv[^/]*|dark_\d+[^/]*)\.tiff?$|(^|\/)pixmask[^/]*$/i,
  byproducts: /\.(vol|vgi|vgl)$/i,

  async read(ini, { files }) {
    const [geometry, image] = [ini.within('Geometry'), ini.within('Image')];
    if (ini.within('Trajectory').number('Active')) {
      ini.warnings.push(helical(`its Trajectory in ${ini.name} is active`));
    }
    const { magnification, ...distances } = readDistances(geometry, 'FOD', 'FDD');
    const [columns, rows] = [image.positive('DimX'), image.positive('DimY')];
    for (const key of ['Tilt', 'DetectorRot']) checkLean(ini, key, geometry.number(key), columns);

    // Uncalibrated, cx is only the middle of the image, and says nothing about the axis.
    const middle = columns && (columns - 1) / 2;
    const [cx = middle, cy] = [geometry.number('cx'), geometry.number('cy')];
    const centre = cx && cx + (geometry.number('CalibValue') ?? 0);
    return {
      ...distances,
      columns,
      rows,
      binSize: readPixel(ini, 'X', magnification, 'binSize'),
      rowSize: readPixel(ini, 'Y', magnification),
      centre: centre && centre !== middle ? ini.found(centre, 'cx and CalibValue') : undefined,
      centreRow: cy ? ini.found(cy, 'cy') : undefined,
      whiteLevel: image.finding('FreeRay'),
      counts: true,
      views: await readViews(ini.within('CT'), files),
    };
  },
};

/** The voxel accounts for any binning, which the detector's own pixel may not. */
function readPixel(ini: Ini, axis: 'X' | 'Y', magnification?: number, need?: Need) {
  const voxel = ini.within('Geometry').positive(`VoxelSize${axis}`);
  if (voxel && magnification) {
    return ini.found(voxel * magnification, `VoxelSize${axis}, FDD and FOD`);
  }
  const detector = ini.within('Detector');
  if (need && detector.number('Binning')) {
    const text = `${ini.name} has a Binning but no VoxelSizeX. PixelsizeX is taken as the binned pixel; if it is not, give the bin size.`;
    ini.warnings.push(untilGiven(doubt(text), need));
  }
  return detector.finding(`Pixelsize${axis}`, need);
}

/** The scanner turns as this project does. */
async function readViews(ini: Ini, files: ByteSource[]): Promise<Views | undefined> {
  const count = ini.positive('NumberImages', 'angles');
  if (!count) return undefined;
  const source = files.find((file) => nameOf(file) === `${stemOf(ini.source)}.pcp`);
  const table = source && (await readAngleTable(source, count, ini.warnings));
  if (table)
    return { count, first: 1, spare: 1, angleOf: (view) => table[view], from: quote(source.name) };
  const sector = ini.number('RotationSector', 'angles', (degrees) => degrees !== 0);
  if (!sector) return undefined;
  return { count, first: 1, spare: 1, angleOf: (view) => (view * sector) / count, from: ini.name };
}
