/** Microsoft's compound file (OLE): named streams in chains of sectors, like files on a FAT disk. */
import { concatBytes, viewOf } from '../bytes.ts';
import type { ByteSource } from '../dataFile.ts';
import { damaged } from '../refusal.ts';
import { checkByteCount, entryCounter } from '../sizes.ts';
import { checkRange, readWhole } from '../source.ts';

/** Numbers from here up mark the end of a chain, a free sector, or no entry. */
const NONE = 0xfffffffa;
const ENTRY_BYTES = 128;
const SMALL_SECTOR_BYTES = 64;
const [STORAGE, STREAM] = [1, 2];

/** Sectors of one size, and for each the one that follows it. */
interface Disk {
  source: ByteSource;
  /** Where sector 0 lies. */
  offset: number;
  sectorBytes: number;
  next: Uint32Array;
}

/** The streams by their paths, in lower case as the format ignores case. None is read until asked. */
export async function openCompoundFile(source: ByteSource): Promise<Map<string, ByteSource>> {
  const header = await source.read(0, 512);
  const field = (at: number) => viewOf(header).getUint32(at, true);
  const sectorBytes = 2 ** viewOf(header).getUint16(30, true);
  if (sectorBytes !== 512 && sectorBytes !== 4096) {
    throw damaged(`its sectors would be ${sectorBytes} bytes long`);
  }
  const next = await readAllocation(source, header, sectorBytes);
  const disk = { source, offset: sectorBytes, sectorBytes, next };
  const directory = await readWhole(streamOn(disk, field(48)));
  const entry = (index: number) => parseEntry(directory, index, sectorBytes);

  // Short streams share one long stream, which is a disk of its own.
  const root = entry(0);
  const smallDisk = {
    source: streamOn(disk, root.start, root.size),
    offset: 0,
    sectorBytes: SMALL_SECTOR_BYTES,
    next: wordsOf(await readWhole(streamOn(disk, field(60)))),
  };

  const streams = new Map<string, ByteSource>();
  const seen = new Set<number>();
  const count = entryCounter();
  const waiting = [{ index: root.child, folders: [] as string[] }];
  for (const { index, folders } of waiting) {
    if (index >= NONE) continue;
    if (seen.has(index)) throw damaged('its directory runs in a circle');
    seen.add(index);
    count(folders.length);
    const { name, kind, left, right, child, start, size } = entry(index);
    const path = [...folders, name.toLowerCase()];
    waiting.push({ index: left, folders }, { index: right, folders });
    if (kind === STORAGE) waiting.push({ index: child, folders: path });
    if (kind === STREAM) {
      streams.set(path.join('/'), streamOn(size < field(56) ? smallDisk : disk, start, size));
    }
  }
  return streams;
}

const wordsOf = (bytes: Uint8Array) => new Uint32Array(new Uint8Array(bytes).buffer);

/** The header lists the table's first 109 sectors, and a chain of further lists the rest. */
async function readAllocation(source: ByteSource, header: Uint8Array, sectorBytes: number) {
  const sector = (index: number) => source.read((index + 1) * sectorBytes, sectorBytes);
  const count = viewOf(header).getUint32(44, true);
  if (count * sectorBytes > source.size) throw damaged('its table of sectors is longer than it');
  checkByteCount(count * sectorBytes, 'its table of sectors');
  const places = [...wordsOf(header.subarray(76))];
  for (let list = viewOf(header).getUint32(68, true); places.length < count; list = places.pop()!) {
    if (list >= NONE) throw damaged('its table of sectors ends early');
    places.push(...wordsOf(await sector(list)));
  }
  const parts = [];
  for (const place of places.slice(0, count)) parts.push(await sector(place));
  return new Uint32Array(concatBytes(parts).buffer);
}

function parseEntry(directory: Uint8Array, index: number, sectorBytes: number) {
  const bytes = directory.subarray(index * ENTRY_BYTES, (index + 1) * ENTRY_BYTES);
  if (bytes.length < ENTRY_BYTES) throw damaged('its directory ends early');
  const words = wordsOf(bytes);
  const [name] = new TextDecoder('utf-16le').decode(bytes.subarray(0, 64)).split('\0');
  const [left, right, child] = words.subarray(17);
  const [start, low, high] = words.subarray(29);
  // Writers of files with short sectors may leave the high word unset.
  const size = low + (sectorBytes === 512 ? 0 : high * 2 ** 32);
  return { name, kind: bytes[66], left, right, child, start, size };
}

/** A chain as stretches of neighbouring sectors, each with its place in the stream and on the disk. */
function stretchesOf({ next, offset, sectorBytes }: Disk, start: number) {
  const stretches: { at: number; from: number; length: number }[] = [];
  for (let sector = start, done = 0; sector < NONE; sector = next[sector], done++) {
    if (sector >= next.length || done >= next.length) throw damaged('a chain of sectors is broken');
    const from = offset + sector * sectorBytes;
    const last = stretches.at(-1);
    if (last && last.from + last.length === from) last.length += sectorBytes;
    else stretches.push({ at: done * sectorBytes, from, length: sectorBytes });
  }
  return stretches;
}

/** Without a size, the stream is as long as its chain. */
function streamOn(disk: Disk, start: number, size?: number): ByteSource {
  let known: ReturnType<typeof stretchesOf> | undefined;
  const stretches = () => (known ??= stretchesOf(disk, start));
  const chainBytes = () => stretches().reduce((sum, { length }) => sum + length, 0);
  const about = { name: disk.source.name, size: size ?? chainBytes() };
  return {
    ...about,
    async read(offset, length) {
      checkRange(about, offset, length);
      if (offset + length > chainBytes()) throw damaged('a stream ends early');
      const parts = [];
      for (const { at, from, length: held } of stretches()) {
        const [first, end] = [Math.max(at, offset), Math.min(at + held, offset + length)];
        if (first < end) parts.push(await disk.source.read(from + first - at, end - first));
      }
      return parts.length === 1 ? parts[0] : concatBytes(parts);
    },
  };
}
