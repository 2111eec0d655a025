import type { DataSet } from 'dicom-parser';
import type { ByteSource, Span } from '../dataFile.ts';
import {
  createDataset,
  emptyContents,
  gather,
  shapeOfBox,
  stridesOf,
  type Contents,
} from '../dataset.ts';
import { vectorFor } from '../numbers.ts';
import { describePicture } from '../picture.ts';
import { countOf } from '../sizes.ts';
import { readWhole } from '../source.ts';
import { describePixels } from './pixels.ts';
import { parseElements } from './syntax.ts';

const [SHARED_GROUPS, FRAME_GROUPS] = ['x52009229', 'x52009230'];
const [VALUE_TRANSFORMATION, PIXEL_MEASURES] = ['x00289145', 'x00289110'];

/** Each attribute's element, which of its values, and the sequence that enhanced files put it in. */
const MEASURES = [
  ['rescaleSlope', 'x00281053', 0, VALUE_TRANSFORMATION],
  ['rescaleIntercept', 'x00281052', 0, VALUE_TRANSFORMATION],
  ['pixelSpacing', 'x00280030', 0, PIXEL_MEASURES],
  ['columnSpacing', 'x00280030', 1, PIXEL_MEASURES],
] as const;

/** Stored values. Nothing that identifies the patient is read. */
export async function readDicom(source: ByteSource): Promise<Contents> {
  const parsed = parseElements(await readWhole(source));
  const { elements } = parsed;
  const { width, height, frames, samples, dtype, signed, photometric, readFrame } =
    describePixels(parsed);
  const contents = emptyContents('DICOM');

  const attributes: Record<string, string | number> = { photometric };
  for (const [name, tag, index, sequence] of MEASURES) {
    const values = holdersOf(elements, sequence)
      .map((holder) => holder.floatString(tag, index))
      .filter((value) => Number.isFinite(value));
    if (values[0] !== undefined) attributes[name] = values[0];
    if (new Set(values).size > 1)
      contents.warnings.push(`The frames differ in ${name}; the first is given.`);
  }
  if (elements.elements.x00280120?.length === 2) {
    attributes.paddingValue = (
      signed ? elements.int16('x00280120') : elements.uint16('x00280120')
    )!;
  }
  const modality = elements.string('x00080060');
  if (modality) attributes.modality = modality;

  const about = { ...describePicture(width, height, samples, frames), dtype, attributes };
  const strides = stridesOf(about.shape.slice(frames > 1 ? 1 : 0));
  const dataset = createDataset(about, async (box) => {
    const [[first, end], ...region] = frames > 1 ? box : [[0, 1] as Span, ...box];
    const perFrame = countOf(shapeOfBox(region));
    const values = vectorFor(dtype, (end - first) * perFrame);
    for (let frame = first; frame < end; frame++) {
      gather(readFrame(frame), region, strides, values.subarray((frame - first) * perFrame));
    }
    return values;
  });
  contents.datasets.push(dataset);
  return contents;
}

function holdersOf(elements: DataSet, sequence: string): DataSet[] {
  const itemsOf = (holder: DataSet, tag: string) =>
    holder.elements[tag]?.items?.flatMap((item) => item.dataSet ?? []) ?? [];
  const groups = [...itemsOf(elements, SHARED_GROUPS), ...itemsOf(elements, FRAME_GROUPS)];
  return [elements, ...groups.flatMap((group) => itemsOf(group, sequence))];
}
