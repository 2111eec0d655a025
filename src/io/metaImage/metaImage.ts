/** ITK's MetaImage: a text header, with the values after it (.mha) or in other files (.mhd). */
import { quote } from '../../core/errors.ts';
import { describeChannel, noteOnChannels } from '../channels.ts';
import type { ByteSource } from '../dataFile.ts';
import { emptyContents, type Box, type Contents } from '../dataset.ts';
import { framedDataset } from '../frames.ts';
import type { Dtype } from '../numbers.ts';
import { packedSource } from '../packedSource.ts';
import { byteLengthOf, checkFilled, readRaw, type RawLayout } from '../rawArray.ts';
import { Refusal } from '../refusal.ts';
import { entryCounter, MAX_DEPTH } from '../sizes.ts';
import { isStatedSpacing, statedPixelSize } from '../stated.ts';
import { findDataFiles } from './dataFiles.ts';
import { readHeader, type Header } from './header.ts';

// prettier-ignore
const TYPES = new Map<string, Dtype>([
  ['CHAR', 'int8'], ['UCHAR', 'uint8'], ['SHORT', 'int16'], ['USHORT', 'uint16'],
  ['INT', 'int32'], ['UINT', 'uint32'], ['LONG', 'int32'], ['ULONG', 'uint32'],
  ['LONG_LONG', 'int64'], ['ULONG_LONG', 'uint64'], ['FLOAT', 'float32'], ['DOUBLE', 'float64'],
]);

export async function readMetaImage(source: ByteSource): Promise<Contents> {
  const header = await readHeader(source);
  const { shape, dtype, channels, littleEndian } = describeValues(header);
  const contents = emptyContents('MetaImage');
  const { datasets, warnings } = contents;
  const { files, axes } = await findDataFiles(source, header, shape);
  const frame = { shape: [...shape.slice(shape.length - axes), channels], dtype, littleEndian };
  const parts = files.map((file) => locateValues(source, file, header, frame, warnings));
  // Without an axis of channels, a row of pixels is read in one piece.
  const readPart = (index: number, region: Box) => {
    const { data, layout } = parts[index];
    return readRaw(data, { ...layout, shape: layout.shape.slice(0, region.length) }, region);
  };

  if (channels === 1) datasets.push(framedDataset({ name: 'image', shape, dtype }, axes, readPart));
  else if (dtype === 'uint8' && (channels === 3 || channels === 4)) {
    const about = { name: 'image', shape: [...shape, channels], dtype, colour: true };
    datasets.push(framedDataset(about, axes + 1, readPart));
  } else {
    const countChannel = entryCounter();
    const all = Array.from({ length: channels }, (_, channel) => {
      countChannel();
      return describeChannel(channel);
    });
    for (const [channel, about] of all.entries()) {
      datasets.push(
        framedDataset({ ...about, shape, dtype }, axes, (index, region) =>
          readPart(index, [...region, [channel, channel + 1]]),
        ),
      );
    }
    warnings.push(noteOnChannels(all));
  }

  // The format has no unit, and ITK's is the millimetre.
  const [spacing] = header.numbers('ElementSpacing') ?? header.numbers('ElementSize') ?? [];
  if (isStatedSpacing(spacing)) datasets.push(...statedPixelSize(spacing, 'mm'));
  if (header.numbers('TransformMatrix')?.some((n, i) => n !== +(i % (shape.length + 1) === 0))) {
    warnings.push("The MetaImage's TransformMatrix is not applied; the axes are as stored.");
  }
  return { ...contents, linked: files.filter((file) => file !== source) };
}

function describeValues(header: Header) {
  const object = header.field('ObjectType') ?? 'Image';
  if (!/^image$/i.test(object)) throw header.invalid('ObjectType', '“Image”');
  if (header.flag('BinaryData') === false) {
    throw new Refusal(
      'is a MetaImage whose values are text, which cannot be read. Save it as binary.',
    );
  }
  const shape = header.required('DimSize').split(/\s+/).map(Number).toReversed();
  const rank = header.integer('NDims', 1) ?? shape.length;
  if (
    shape.length !== rank ||
    rank > MAX_DEPTH ||
    !shape.every((n) => Number.isInteger(n) && n > 0)
  ) {
    throw header.invalid('DimSize', `a whole number for each of ${rank} axes`);
  }
  const type = header.required('ElementType');
  const dtype = TYPES.get(type.toUpperCase().replace(/^MET_|_ARRAY$/g, ''));
  if (!dtype) {
    throw new Refusal(
      `is a MetaImage of the type ${quote(type)}, which cannot be read. Save it as MET_FLOAT.`,
    );
  }
  const channels = header.integer('ElementNumberOfChannels', 1) ?? 1;
  const bigEndian = header.flag('BinaryDataByteOrderMSB') ?? header.flag('ElementByteOrderMSB');
  return { shape, dtype, channels, littleEndian: !bigEndian };
}

function locateValues(
  source: ByteSource,
  file: ByteSource,
  header: Header,
  frame: Omit<RawLayout, 'offset'>,
  warnings: string[],
) {
  const size = byteLengthOf(frame);
  const start = header.end ?? 0;
  // A header size of −1 says that the values end the file.
  const skipped = header.integer('HeaderSize', -1) ?? 0;
  if (header.flag('CompressedData')) {
    const offset = Math.max(start, skipped);
    const length = header.integer('CompressedDataSize', 0) || Math.max(0, file.size - offset);
    const data = packedSource(source, { file, offset, length }, size);
    return { data, layout: { ...frame, offset: 0 } };
  }
  const layout = { ...frame, offset: Math.max(start, skipped < 0 ? file.size - size : skipped) };
  checkFilled(file, layout, warnings);
  return { data: file, layout };
}
