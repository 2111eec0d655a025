/** SerialEM: STACK.mrc.mdoc, with a section for each image of the tilt series STACK.mrc. */
import { quote } from '../../core/errors.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { brief } from '../findings.ts';
import { doubt, fault } from '../warnings.ts';
import { checkLean } from './coneBeam.ts';
import { parseNumber, readLines, type Ini } from './ini.ts';
import { mustBeGiven, untilGiven } from './needs.ts';
import { nameOf } from './places.ts';
import { stemOf } from '../files/names.ts';
import type { Scanner, Views } from './scanner.ts';

const IMAGE = /^zvalue\s*=\s*(\d+)$/i;
const AXIS = /tilt\s*axis\s*angle\s*=\s*([-+]?\d+(?:[.,]\d+)?)/i;
const STACK = /\.(?:mrcs?|st)$/i;
const ANGSTROM_MM = 1e-7;

export const serialEm: Scanner = {
  notes: /\.mdoc$/i,
  // The notes of one image or of its frames are no tilt series.
  prefixes: (ini) =>
    ini.sections.filter(({ name }) => IMAGE.test(name)).length > 1 ? stemsOf(ini) : undefined,
  ending: new RegExp(`^${STACK.source}`, 'i'),

  async read(ini, { files }) {
    if (ini.within('').number('Montage')) {
      ini.warnings.push(fault(`${ini.name} describes a montage, whose pieces are not joined.`));
    }
    const [columns, rows] = (ini.text('ImageSize') ?? '').split(/\s+/).map(parseNumber);
    const binSize = ini.finding('PixelSpacing', undefined, ANGSTROM_MM);
    const lists = stemsOf(ini).flatMap((stem) => [`${stem}.tlt`, `${stem}.rawtlt`]);
    const list = files.find((file) => lists.includes(nameOf(file)));
    const views = await readViews(ini, list);
    return { columns, rows, binSize, rowSize: binSize, views, upright: isUpright(ini, columns) };
  },
};

function stemsOf(ini: Ini): string[] {
  const stated = ini.text('ImageFile')?.toLowerCase().split(/[\\/]/).at(-1);
  return [stemOf(ini.source), stated ?? []].flat().map((name) => name.replace(STACK, ''));
}

/** ZValue is an image's place in the stack. Of two sections for one place, the later one holds. */
async function readViews(ini: Ini, list?: ByteSource): Promise<Views | undefined> {
  const images = new Map(
    ini.sections.flatMap((section) => {
      const place = IMAGE.exec(section.name)?.[1];
      return place ? [[Number(place), ini.only([section])] as const] : [];
    }),
  );
  const angles = Array.from(images, (_, z) => parseNumber(images.get(z)?.text('TiltAngle') ?? ''));
  if (!angles.every((angle) => angle !== undefined)) {
    const cause = `${ini.name} has no TiltAngle for ZValue ${angles.indexOf(undefined)}`;
    if (!list) ini.warnings.push(mustBeGiven(cause, 'angles'));
    return undefined;
  }
  if (!list) return { count: angles.length, first: 0, angleOf: (z) => angles[z], from: ini.name };

  // A list of tilts follows the stack when that is sorted or refined, and the .mdoc does not.
  const tilts = (await readLines(list)).flatMap((line) => parseNumber(line) ?? []);
  const rises = (values: number[]) => values.map((value, i) => value > values[i - 1]).join();
  if (tilts.length === angles.length && rises(tilts) !== rises(angles)) {
    const text = `${quote(list.name)} has the tilts in another order than ${ini.name}. It is used, which is right only if the stack was sorted too.`;
    const fix = { label: 'Take the order of acquisition', options: { angles } };
    ini.warnings.push(untilGiven(doubt(text, fix), 'angles'));
  }
  return undefined;
}

/** A title gives the angle of the tilt axis from the images' vertical. */
function isUpright(ini: Ini, columns?: number): boolean {
  const stated = ini.sections.map(({ name }) => AXIS.exec(name)?.[1]).find(Boolean);
  const degrees = parseNumber(stated ?? '') ?? 0;
  const quarters = Math.round(degrees / 90);
  checkLean(ini, 'the tilt axis angle', degrees - 90 * quarters, columns);
  if (quarters % 2 === 0) return true;
  ini.warnings.push(
    doubt(
      `${ini.name} puts the tilt axis at ${brief(degrees)}°, across the images. Unless they have been turned since, each slice is a column of them.`,
      {
        label: 'Take a horizontal axis',
        options: { stack: 'sinograms-last', layout: 'views-bins' },
      },
    ),
  );
  return false;
}
