/** A zip directory reader. fflate's own needs the whole archive in memory and checks no CRC. */
import { crc32, viewOf } from './bytes.ts';
import { cached } from './cache.ts';
import type { ByteSource } from './dataFile.ts';
import { inflate, inflateStart, MAX_DEFLATE_RATIO } from './inflate.ts';
import { damaged, Refusal } from './refusal.ts';
import { checkByteCount, MAX_TEXT_BYTES } from './sizes.ts';
import { checkRange, lazySource, readStart } from './source.ts';
import { decodeText } from './text.ts';

export interface ZipMember {
  readonly name: string;
  readonly method: number;
  readonly encrypted: boolean;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly headerAt: number;
}

const [STORED, DEFLATE] = [0, 8];
const OTHER_METHODS: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
};
/** A stored member above this size is read in pieces, at the price of its checksum. */
const MAX_CHECKED_BYTES = 2 ** 26;

const uint64 = (view: DataView, at: number) => Number(view.getBigUint64(at, true));

export async function listZip(source: ByteSource): Promise<ZipMember[]> {
  const directory = await readDirectory(source);
  const view = viewOf(directory);
  const members: ZipMember[] = [];
  for (let at = 0; at < directory.length;) {
    if (view.getUint32(at, true) !== 0x02014b50) throw damaged('its zip directory is broken');
    const nameEnd = at + 46 + view.getUint16(at + 28, true);
    const extraEnd = nameEnd + view.getUint16(at + 30, true);
    // Sizes that overflow 32 bits follow in this order in the extra field with the id 1.
    let wide = nameEnd;
    while (wide < extraEnd && view.getUint16(wide, true) !== 1)
      wide += 4 + view.getUint16(wide + 2, true);
    const [size, packedSize, headerAt] = [24, 20, 42].map((field) => {
      const value = view.getUint32(at + field, true);
      return value === 0xffffffff ? uint64(view, (wide += 8) - 4) : value;
    });
    members.push({
      name: decodeText(directory.subarray(at + 46, nameEnd)),
      encrypted: (directory[at + 8] & 1) === 1,
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      size,
      packedSize,
      headerAt,
    });
    at = extraEnd + view.getUint16(at + 32, true);
  }
  return members;
}

async function readDirectory(source: ByteSource): Promise<Uint8Array> {
  // The end record may be followed by a comment of up to 64 KiB.
  const tailLength = Math.min(source.size, 2 ** 16 + 42);
  const tail = viewOf(await source.read(source.size - tailLength, tailLength));
  let end = tailLength - 22;
  while (end >= 0 && tail.getUint32(end, true) !== 0x06054b50) end--;
  if (end < 0) throw damaged('the zip directory at its end is missing');
  let [length, start] = [tail.getUint32(end + 12, true), tail.getUint32(end + 16, true)];
  if (end >= 20 && tail.getUint32(end - 20, true) === 0x07064b50) {
    const zip64 = viewOf(await source.read(uint64(tail, end - 12), 56));
    [length, start] = [uint64(zip64, 40), uint64(zip64, 48)];
  }
  checkRange(source, start, length);
  checkByteCount(length, 'its zip directory', MAX_TEXT_BYTES);
  return source.read(start, length);
}

/** A member's bytes, and its first `headLength` bytes, which are found without unpacking it. */
export async function openMember(source: ByteSource, member: ZipMember, headLength: number) {
  const { method, size, packedSize, headerAt } = member;
  if (member.encrypted) throw new Refusal('is encrypted. Save it without a password.');
  if (method !== STORED && method !== DEFLATE) {
    const variant = OTHER_METHODS[method] ?? `zip method ${method}`;
    throw new Refusal(`is compressed with ${variant}. Save it with numpy.savez_compressed.`);
  }
  const header = viewOf(await source.read(headerAt, 30));
  const start = headerAt + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  checkRange(source, start, packedSize);
  if (size > packedSize * (method === STORED ? 1 : MAX_DEFLATE_RATIO)) {
    throw damaged(`it claims ${size} bytes, which ${packedSize} cannot hold`);
  }
  const packed: ByteSource = {
    name: source.name,
    size: packedSize,
    read: (offset, length) => source.read(start + offset, length),
  };
  const unpack = cached(source, async () => {
    checkByteCount(Math.max(size, packedSize), 'its unpacked array');
    const bytes = await packed.read(0, packedSize);
    const unpacked = method === STORED ? bytes : inflate(bytes, 'raw', size);
    if (crc32(unpacked) !== member.crc) throw damaged('an array fails its checksum');
    return unpacked;
  });
  const head = await readStart(packed, 2 * headLength);
  return {
    head: method === STORED ? head : inflateStart(head, 'raw', headLength),
    data:
      method === STORED && size > MAX_CHECKED_BYTES
        ? packed
        : lazySource(source.name, size, unpack),
  };
}
