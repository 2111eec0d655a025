import type { DataSet } from 'dicom-parser';
import type { ByteSource } from '../dataFile.ts';
import { emptyContents, gather, shapeOfBox, stridesOf, type Contents } from '../dataset.ts';
import { framedDataset } from '../frames.ts';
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

/** Where frames differ in these, a second attribute lists them all, for `rescaled`. */
const FRAME_LISTS: Record<string, { name: string; neutral: number } | undefined> = {
  rescaleSlope: { name: 'frameSlopes', neutral: 1 },
  rescaleIntercept: { name: 'frameIntercepts', neutral: 0 },
};

/** Stored values. Nothing that identifies the patient is read. */
export async function readDicom(source: ByteSource): Promise<Contents> {
  const parsed = parseElements(await readWhole(source));
  const { elements } = parsed;
  const { width, height, frames, samples, dtype, signed, photometric, readFrame } =
    describePixels(parsed);
  const contents = emptyContents('DICOM');

  const attributes: Record<string, string | number> = { photometric };
  for (const [name, tag, index, sequence] of MEASURES) {
    const values = holdersOf(elements, sequence, frames).map((holders) =>
      holders.map((holder) => holder.floatString(tag, index)).find(Number.isFinite),
    );
    if (values[0] !== undefined) attributes[name] = values[0];
    if (new Set(values).size === 1) continue;
    const list = FRAME_LISTS[name];
    if (list) attributes[list.name] = values.map((value) => value ?? list.neutral).join(' ');
    else contents.warnings.push(`The frames differ in ${name}; the first is given.`);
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
  const chunks = frames > 1 ? about.shape.with(0, 1) : about.shape;
  const dataset = framedDataset({ ...about, chunks }, strides.length, async (frame, region) =>
    gather(readFrame(frame), region, strides, vectorFor(dtype, countOf(shapeOfBox(region)))),
  );
  contents.datasets.push(dataset);
  return contents;
}

const itemsOf = (holder: DataSet | undefined, tag: string) =>
  holder?.elements[tag]?.items?.flatMap((item) => item.dataSet ?? []) ?? [];

/** For each frame, where its attributes may be, from the most specific place to the least. */
function holdersOf(elements: DataSet, sequence: string, frames: number): DataSet[][] {
  const [shared] = itemsOf(elements, SHARED_GROUPS);
  const groups = itemsOf(elements, FRAME_GROUPS);
  return Array.from({ length: groups.length > 0 ? frames : 1 }, (_, frame) => [
    ...itemsOf(groups[frame], sequence),
    ...itemsOf(shared, sequence),
    elements,
  ]);
}
