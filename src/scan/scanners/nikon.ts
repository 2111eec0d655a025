/** Nikon (X-Tek): NAME.xtekct beside NAME_0001.tif, and perhaps NAME.ang or _ctdata.txt. */
import { quote } from '../../core/errors.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { millimetresIn } from '../lengthUnits.ts';
import { doubt } from '../warnings.ts';
import { readAngleTable } from './angleTable.ts';
import { checkLean, helical, isStep, readDistances } from './coneBeam.ts';
import type { Ini } from './ini.ts';
import { nameOf } from './places.ts';
import { stemOf } from '../files/names.ts';
import { NUMBERED, type Scanner, type Views } from './scanner.ts';

/** Without the sections of the tube and of DICOM, which have a Name too. */
const main = (ini: Ini) => ini.within('', 'XTekCT', 'XTekHelixCT');

export const nikon: Scanner = {
  notes: /\.xtek(helix)?ct$/i,
  prefixes(file) {
    const ini = main(file);
    const name = ini.text('Name');
    return [
      name && name + (ini.text('InputSeparator') ?? ''),
      stemOf(ini.source).replace(/_recon$/i, ''),
    ];
  },
  ending: NUMBERED,
  companions: /(\.ang|_ctdata\.txt)$|(^|\/)[^/]*shading[^/]*(\/[^/]*)?$/i,

  async read(file, { copies, files }) {
    const ini = main(file);
    if (/helixct$/i.test(ini.source.name) || file.within('XTekHelixCT').sections.length > 0) {
      ini.warnings.push(helical(`${ini.name} describes a helix`));
    }
    const unit = unitOf(ini);
    const { magnification, ...distances } = readDistances(
      ini,
      'SrcToObject',
      'SrcToDetector',
      unit,
    );
    const [columns, rows] = [ini.positive('DetectorPixelsX'), ini.positive('DetectorPixelsY')];
    const binSize = ini.finding('DetectorPixelSizeX', 'binSize', unit);
    const rowSize = ini.finding('DetectorPixelSizeY', undefined, unit);

    // The scan's own file has zeros where the reconstruction's copy has the axis that it found.
    const height = rows && rowSize && (rows * rowSize.value) / unit;
    const axis = [ini, ...copies.map(main)]
      .map((one) => readAxis(one, magnification, height, columns))
      .find(Boolean);
    const [across = 0, up = 0] = [ini.number('DetectorOffsetX'), ini.number('DetectorOffsetY')];
    const place = (count: number, offset: number, size: number) =>
      (count - 1) / 2 + (offset * unit) / size;
    return {
      ...distances,
      columns,
      rows,
      binSize,
      rowSize,
      centre:
        axis && columns && binSize
          ? { ...axis, value: place(columns, axis.value - across, binSize.value) }
          : undefined,
      centreRow:
        up && rows && rowSize
          ? ini.found(place(rows, up, rowSize.value), 'DetectorOffsetY')
          : undefined,
      whiteLevel: ini.finding('WhiteLevel'),
      counts: true,
      views: await readViews(ini, files),
    };
  },
};

function unitOf(ini: Ini): number {
  const name = ini.text('Units') ?? 'mm';
  const unit = millimetresIn(name);
  if (!unit) {
    ini.warnings.push(doubt(`${ini.name} has the unknown Units ${quote(name)}; mm are assumed.`));
  }
  return unit ?? 1;
}

/** How far the axis lies towards higher columns, at the detector. Undefined if it was never set. */
function readAxis(ini: Ini, magnification?: number, height?: number, columns?: number) {
  const ends = 'CentreOfRotationTop and CentreOfRotationBottom';
  const top = ini.number('CentreOfRotationTop') ?? 0;
  const bottom = ini.number('CentreOfRotationBottom') ?? top;
  if (height) checkLean(ini, ends, (Math.atan2(top - bottom, height) * 180) / Math.PI, columns);
  for (const key of ['ObjectRoll', 'ObjectTilt']) checkLean(ini, key, ini.number(key), columns);
  const atObject = ini.number('ObjectOffsetX');
  if (atObject && magnification) return ini.found(atObject * magnification, 'ObjectOffsetX');
  return top || bottom ? ini.found((top + bottom) / 2, ends) : undefined;
}

/** AngularStep and _ctdata.txt count against this project's direction, and the .ang file with it. */
async function readViews(ini: Ini, files: ByteSource[]): Promise<Views | undefined> {
  const count = ini.positive('Projections', 'angles');
  if (!count) return undefined;
  const start = ini.number('InitialAngle') ?? 0;
  const stems = [ini.text('Name')?.toLowerCase() ?? '', stemOf(ini.source)];
  // A _ctdata.txt with no name of its own is another scan's if the folder holds several.
  const sole = files.filter(({ name }) => /(?<!_recon)\.xtekct$/i.test(name)).length === 1;
  for (const ending of ['.ang', '_ctdata.txt']) {
    const tables = files.filter((one) => nameOf(one).endsWith(ending));
    const source =
      tables.find((one) => stems.some((stem) => nameOf(one) === stem + ending)) ??
      (sole && tables.length === 1 ? tables[0] : undefined);
    const table = source && (await readAngleTable(source, count, ini.warnings));
    if (!table) continue;
    const offset = Math.abs(table[0] - start) < Math.abs(table[0]) ? 0 : start;
    const angles = ending === '.ang' ? table : table.map((angle) => -(angle + offset));
    return { count, first: 1, spare: 1, angleOf: (view) => angles[view], from: quote(source.name) };
  }
  const step = ini.number('AngularStep', 'angles', isStep);
  if (!step) return undefined;
  return { count, first: 1, spare: 1, angleOf: (view) => -(start + view * step), from: ini.name };
}
