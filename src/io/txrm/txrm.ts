/** Zeiss Xradia's containers: projections (.txrm), one image (.xrm), or a finished volume (.txm). */
import type { ByteSource, Dataset } from '../dataFile.ts';
import { createDataset, emptyContents, type Contents } from '../dataset.ts';
import { framedDataset } from '../frames.ts';
import { sizeOfDtype, type Dtype } from '../numbers.ts';
import { byteLengthOf, readRaw } from '../rawArray.ts';
import { damaged, Refusal } from '../refusal.ts';
import { openCompoundFile } from './compoundFile.ts';

const PIXEL_TYPES: Record<number, Dtype> = { 3: 'uint8', 5: 'uint16', 10: 'float32' };
const IMAGES_PER_FOLDER = 100;

/** A stream does not state its type, so only those that describe the scan become datasets. */
const DESCRIPTIONS: Record<string, Dtype> = {
  'ImageInfo/Angles': 'float32',
  'ImageInfo/PixelSize': 'float32',
  'ImageInfo/StoRADistance': 'float32',
  'ImageInfo/DtoRADistance': 'float32',
  'ImageInfo/YPosition': 'float32',
  'ImageInfo/XrayGeometry': 'int32',
  'Alignment/X-Shifts': 'float32',
  'Alignment/Y-Shifts': 'float32',
  'AutoRecon/CenterShift': 'float32',
  'ReconSettings/CenterShift': 'float32',
};

type Streams = Map<string, ByteSource>;

export async function readTxrm(source: ByteSource): Promise<Contents> {
  const streams = await openCompoundFile(source);
  const integer = async (name: string) =>
    (await listIn(streams, name, 'int32', 1)?.read())?.[0] as number | undefined;
  const [rows, columns] = [
    await integer('ImageInfo/ImageHeight'),
    await integer('ImageInfo/ImageWidth'),
  ];
  if (rows === undefined || columns === undefined) throw foreign(streams);
  if (rows < 1 || columns < 1) throw damaged(`its images would have ${rows} × ${columns} pixels`);
  const dtype = pixelType(await integer('ImageInfo/DataType'));

  const images = numbered(streams, (n) => `imagedata${Math.ceil(n / IMAGES_PER_FOLDER)}/image${n}`);
  const planned = (await integer('ImageInfo/NoOfImages')) ?? images.length;
  images.splice(Math.max(planned, 1));
  const frame = { shape: [rows, columns], dtype };
  if (images.length === 0) throw new Refusal('is a Zeiss file that holds no image.');
  const odd = images.findIndex(({ size }) => size !== byteLengthOf(frame));
  if (odd >= 0) throw damaged(`image ${odd + 1} is not ${rows} × ${columns} pixels of ${dtype}`);

  const described = Object.entries(DESCRIPTIONS).flatMap(
    ([name, type]) => listIn(streams, name, type, images.length) ?? [],
  );
  const angles = await listIn(streams, 'ImageInfo/Angles', 'float32', images.length)?.read();
  const turns = angles?.some((angle) => angle !== angles[0]);
  const otherMode = Boolean(await integer('ImageInfo/AcquisitionMode'));
  if (!turns && (/\.txm$/i.test(source.name) || (otherMode && images.length > 1))) {
    return { ...emptyContents('Zeiss TXM'), datasets: [stackOf('volume', images, frame)] };
  }

  const contents = emptyContents(images.length > 1 ? 'Zeiss TXRM' : 'Zeiss XRM');
  contents.datasets.push(stackOf('projections', images, frame), ...described);
  if (images.length < planned) {
    contents.warnings.push(
      `The scan stopped early: the file holds ${images.length} of its ${planned} images.`,
    );
  }
  const several = numbered(streams, (n) => `multireferencedata/image${n}`);
  const flats = several.length > 0 ? several : [streams.get('referencedata/image') ?? []].flat();
  if (flats.length > 0) {
    const code = await integer(`${several.length > 0 ? 'Multi' : ''}ReferenceData/DataType`);
    const flat = { ...frame, dtype: code === undefined ? dtype : pixelType(code) };
    if (flats.every(({ size }) => size === byteLengthOf(flat))) {
      contents.datasets.push(stackOf('flat', flats, flat));
    } else {
      contents.warnings.push(
        'The reference image differs in size from the others, and is not used.',
      );
    }
  }
  return contents;
}

function foreign(streams: Streams): Refusal {
  return new Refusal(
    streams.has('workbook') || streams.has('book')
      ? 'is an Excel workbook, which cannot be read. Save the sheet as CSV.'
      : 'is an OLE container, as Office and some microscopes write, but holds no Zeiss images. Export the data as TIFF or CSV.',
  );
}

function pixelType(code: number | undefined): Dtype {
  const dtype = PIXEL_TYPES[code ?? 0];
  if (dtype) return dtype;
  throw new Refusal(
    `has pixels of an unknown type (DataType is ${code ?? 'missing'}). Export the images as TIFF.`,
  );
}

/** The streams numbered from 1, up to the first that is absent. */
function numbered(streams: Streams, pathOf: (number: number) => string): ByteSource[] {
  const found: ByteSource[] = [];
  for (let stream; (stream = streams.get(pathOf(found.length + 1)));) found.push(stream);
  return found;
}

/** At most `most` values: a list may have room for images that were never taken. */
function listIn(streams: Streams, name: string, dtype: Dtype, most: number): Dataset | undefined {
  const stream = streams.get(name.toLowerCase());
  const length = Math.min(most, Math.floor((stream?.size ?? 0) / sizeOfDtype(dtype)));
  if (!stream || length === 0) return undefined;
  const layout = { offset: 0, shape: [length], dtype, littleEndian: true };
  return createDataset({ name, shape: [length], dtype }, (box) => readRaw(stream, layout, box));
}

/** Frames × rows × columns, or one frame as a plain picture. */
function stackOf(name: string, images: ByteSource[], frame: { shape: number[]; dtype: Dtype }) {
  const layout = { ...frame, offset: 0, littleEndian: true };
  const shape = images.length > 1 ? [images.length, ...frame.shape] : frame.shape;
  return framedDataset({ name, dtype: frame.dtype, shape }, frame.shape.length, (i, region) =>
    readRaw(images[i], layout, region),
  );
}
