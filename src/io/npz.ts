import type { ByteSource } from './dataFile.ts';
import { createDataset, emptyContents, passOver, type Contents } from './dataset.ts';
import { MAX_NPY_HEADER, npyLayout, parseNpyHeader, type NpyHeader } from './npy.ts';
import { readRaw } from './rawArray.ts';
import { Refusal } from './refusal.ts';
import { checkByteCount, countOf, entryCounter, MAX_TEXT_BYTES } from './sizes.ts';
import { decodeText, decodeUtf32 } from './text.ts';
import { listZip, openMember, type ZipMember } from './zip.ts';

export async function readNpz(source: ByteSource): Promise<Contents> {
  const members = await listZip(source);
  if (members.some(({ name }) => name === 'xl/workbook.xml')) {
    throw new Refusal('is an Excel workbook. Save the sheet as CSV.');
  }
  if (!members.some(({ name }) => name.endsWith('.npy'))) {
    throw new Refusal('is a zip archive with no NPY arrays in it. Unpack it and open its files.');
  }
  const contents = emptyContents('NPZ');
  const countEntry = entryCounter();
  for (const member of members) {
    countEntry();
    try {
      await addMember(contents, source, member);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      passOver(contents, member.name, error.message);
    }
  }
  return contents;
}

async function addMember(contents: Contents, source: ByteSource, member: ZipMember) {
  if (!member.name.endsWith('.npy')) throw new Refusal('is not an NPY array.');
  const name = member.name.slice(0, -4);
  const { head, data } = await openMember(source, member, MAX_NPY_HEADER);
  const header = parseNpyHeader(head);
  if (header.kind === 'S' || header.kind === 'U') {
    contents.text[name] = await readStrings(data, header);
    return;
  }
  const layout = npyLayout(header, member.size);
  const { shape, dtype } = layout;
  contents.datasets.push(
    createDataset({ name, shape, dtype }, (box) => readRaw(data, layout, box)),
  );
}

/** One line for each string of the array. */
async function readStrings(data: ByteSource, header: NpyHeader): Promise<string> {
  checkByteCount(data.size, 'its text', MAX_TEXT_BYTES);
  const width = header.kind === 'U' ? 4 * header.width : header.width;
  const bytes = await data.read(header.offset, width * countOf(header.shape));
  const lines = [];
  for (let at = 0; at < bytes.length; at += width) {
    const item = bytes.subarray(at, at + width);
    const text =
      header.kind === 'U'
        ? decodeUtf32(item, header.littleEndian)
        : decodeText(item.subarray(0, item.findLastIndex(Boolean) + 1));
    lines.push(text.replaceAll('\0', ''));
  }
  return lines.join('\n');
}
