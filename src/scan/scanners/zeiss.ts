/** Zeiss Xradia: what a .txrm holds beside its projections. */
import { InputError, quote } from '../../core/errors.ts';
import { extent } from '../../core/vector.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { brief, finding } from '../findings.ts';
import type { Metadata } from '../metadata.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';
import { helical } from './coneBeam.ts';
import { FRAME_BY_FRAME } from './fitFrames.ts';
import { mustBeGiven } from './needs.ts';

const CONE_BEAM = 1;
const MICRON_MM = 1e-3;

export async function zeissMetadata(file: DataFile, data: Dataset): Promise<Metadata> {
  const name = quote(file.name);
  if (file.format === 'Zeiss TXM') {
    throw new InputError(
      `${name} is a finished volume, not a scan. Open the .txrm file that it was made from.`,
    );
  }
  if (file.format !== 'Zeiss TXRM' || data.name !== 'projections') return {};
  const [frames, rows, columns] = data.shape;
  const lists = new Map<string, number[]>();
  for (const { name: path, shape, read } of file.datasets) {
    if (shape.length === 1) lists.set(path, Array.from(await read()));
  }
  const list = (path: string) => lists.get(path) ?? [];
  const found = <const T>(value: T, keys: string) =>
    finding(value, 'file', `It comes from ${keys} in ${name}.`);
  const warnings: ScanWarning[] = [];
  const metadata: Metadata = { order: FRAME_BY_FRAME, warnings };
  if (data.dtype !== 'float32') metadata.values = found('counts', 'DataType');

  // Zeiss counts angles against this project's direction, and gives shifts that undo the motion.
  const negated = (path: string) => {
    if (!lists.has(path)) return undefined;
    const values = list(path).map((value) => 0 - value);
    if (values.length === frames && values.every(Number.isFinite)) return values;
    warnings.push(doubt(`${path} in ${name} lacks a number for some images, and is not used.`));
    return undefined;
  };
  const angles = negated('ImageInfo/Angles');
  if (angles) metadata.angles = { values: angles, origin: 'file', from: name, unit: 'degrees' };
  const shifts = { columns: negated('Alignment/X-Shifts'), rows: negated('Alignment/Y-Shifts') };
  if (Object.values(shifts).some((values) => values?.some(Boolean))) metadata.shifts = shifts;
  const [shift] = [...list('ReconSettings/CenterShift'), ...list('AutoRecon/CenterShift')].filter(
    (value) => value && Number.isFinite(value),
  );
  if (shift) metadata.centre = found((columns - 1) / 2 - shift, 'CenterShift');

  const cone = readCone(list, name, warnings);
  if (cone) {
    metadata.sourceOrigin = found(cone.sourceOrigin, 'StoRADistance');
    metadata.sourceDetector = found(cone.sourceDetector, 'StoRADistance and DtoRADistance');
  }
  const [pixel] = list('ImageInfo/PixelSize');
  if (isLength(pixel)) {
    const magnification = cone ? cone.sourceDetector / cone.sourceOrigin : 1;
    const keys = cone ? 'PixelSize and the two distances' : 'PixelSize';
    metadata.binSize = metadata.rowSize = found(pixel * MICRON_MM * magnification, keys);
    // Dithering moves the sample by a few pixels only.
    const [low, high] = extent(list('ImageInfo/YPosition'));
    if ((high - low) / pixel > Math.max(rows / 2, 100)) {
      warnings.push(helical(`by YPosition in ${name} the sample rises ${brief(high - low)} µm`));
    }
  } else {
    const cause = `${name} has no usable PixelSize`;
    warnings.push(cone ? mustBeGiven(cause, 'binSize') : note(`${cause}.`));
  }
  return metadata;
}

const isLength = (value: number) => value > 0 && value < 1e9;

/** The distances are signed places along the beam. Microscopes with a lens write 1 for both. */
function readCone(list: (path: string) => number[], name: string, warnings: ScanWarning[]) {
  const [[toSource], [toDetector]] = ['StoRADistance', 'DtoRADistance'].map((key) =>
    list(`ImageInfo/${key}`).map(Math.abs),
  );
  const [kind] = list('ImageInfo/XrayGeometry');
  const known = isLength(toSource) && toDetector < 1e9 && !(toSource === 1 && toDetector === 1);
  if (known && (kind ?? CONE_BEAM) === CONE_BEAM) {
    return { sourceOrigin: toSource, sourceDetector: toSource + toDetector };
  }
  if (kind === CONE_BEAM) {
    const cause = `${name} is of a cone beam, but its StoRADistance and DtoRADistance are missing or placeholders`;
    warnings.push(mustBeGiven(cause, 'sourceOrigin', 'sourceDetector', 'binSize'));
  } else if (known) {
    warnings.push(note(`XrayGeometry in ${name} is no cone beam, so its distances are not used.`));
  }
  return undefined;
}
