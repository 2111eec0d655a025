/** Bare numbers in a file with no header that describes them. */
import type { ByteSource } from './dataFile.ts';
import { createDataset, emptyContents, type Contents } from './dataset.ts';
import { byteLengthOf, readRaw } from './rawArray.ts';
import type { RawLayout } from './rawLayout.ts';
import { Refusal } from './refusal.ts';

/** The size must fit exactly, as nothing else can show that the layout is right. */
export async function readRawBinary(source: ByteSource, given: RawLayout): Promise<Contents> {
  const { shape, type: dtype, bigEndian, offset = 0 } = given;
  const layout = { shape, dtype, offset, littleEndian: !bigEndian };
  const needed = offset + byteLengthOf(layout);
  if (needed !== source.size) {
    const header = offset ? ` after a header of ${offset} bytes` : '';
    throw new Refusal(
      `has ${source.size} bytes, but ${shape.join(' × ')} values of ${dtype}${header} take ${needed}. ` +
        'Check the shape, the type and the length of any header.',
    );
  }
  const contents = emptyContents('Raw binary');
  contents.datasets.push(
    createDataset({ name: 'array', shape, dtype }, (box) => readRaw(source, layout, box)),
  );
  return contents;
}
