/** The angles that no option names: the scan's own, or those of a file beside it. */
import { InputError, quote } from '../../core/errors.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import type { Origin } from '../findings.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';
import { anglesIn, ownAngles, type AngleList } from './angles.ts';
import type { Inputs } from './inputs.ts';
import { isTiltList } from './names.ts';

export async function foundList(
  inputs: Inputs,
  data: Dataset,
  stated: AngleList | undefined,
  warnings: ScanWarning[],
) {
  let own = stated ?? (await ownAngles(inputs.file, data));
  if (own?.values.every((angle, _, all) => angle === all[0])) {
    warnings.push(note(`The angles in ${own.from} are all ${own.values[0]}, and are not used.`));
    own = undefined;
  }
  const fitting = [];
  for (const file of inputs.angles) {
    const list = await anglesIn(file, undefined, 'file').catch(() => undefined);
    if (list && data.shape.includes(list.values.length)) fitting.push(file);
  }
  const files = fitting.length > 0 ? fitting : inputs.angles;
  // IMOD refines the microscope's `.rawtlt` into the `.tlt`.
  const refined = files.filter(({ name }) => /\.tlt$/i.test(name));
  const [file, rival] = refined.length > 0 ? refined : files;
  const take = ({ name }: DataFile) => ({
    label: `Take ${quote(name)}`,
    options: { angles: { file: name } },
  });
  if (own && !(fitting.includes(file) && isTiltList(file) && !rival)) {
    const text = file && `The scan has its own angles, so ${quote(file.name)} is not used.`;
    if (text) warnings.push(note(text, take(file)));
    return own;
  }
  if (rival) {
    throw new InputError(
      `Both ${quote(file.name)} and ${quote(rival.name)} could hold the angles. Say which does.`,
    );
  }
  const other = [...files, ...inputs.angles].find((one) => one !== file);
  if (other || own) {
    const text = `The angles are taken from ${quote(file.name)}, not from ${other ? quote(other.name) : own?.from}.`;
    warnings.push(note(text, other && fitting.includes(other) ? take(other) : undefined));
  }
  return file && readList(file, undefined, 'file', warnings);
}

export async function readList(
  file: DataFile,
  dataset: string | undefined,
  origin: Origin,
  warnings: ScanWarning[],
) {
  // What the reader says of a column of row numbers does not hold for angles, which expect one.
  const said = file.warnings.filter((text) => !/\ban index\b/.test(text));
  warnings.push(...said.map((text) => doubt(text)));
  return anglesIn(file, dataset, origin);
}
