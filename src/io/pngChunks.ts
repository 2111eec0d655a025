import { ascii, concatBytes, crc32, utf8, viewOf } from './bytes.ts';
import { emptyRecord } from './dataset.ts';
import { inflateStart } from './inflate.ts';
import { damaged } from './refusal.ts';
import { MAX_TEXT_BYTES } from './sizes.ts';
import { decodeText } from './text.ts';

export interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
}

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);

/** Every chunk up to and including the last, each checked against its checksum. */
export function splitChunks(bytes: Uint8Array): Chunk[] {
  if (SIGNATURE.some((byte, i) => bytes[i] !== byte)) throw damaged('it has no PNG signature');
  const view = viewOf(bytes);
  const chunks: Chunk[] = [];
  for (let at = 8; chunks.at(-1)?.type !== 'IEND';) {
    const end = at + 12 > bytes.length ? Infinity : at + 8 + view.getUint32(at);
    if (end + 4 > bytes.length) throw damaged('it stops before the end of the PNG');
    if (crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)) {
      throw damaged(`the PNG chunk at byte ${at} fails its checksum`);
    }
    chunks.push({ type: ascii(bytes, at + 4, at + 8), data: bytes.subarray(at + 8, end) });
    at = end + 4;
  }
  return chunks;
}

export function joinChunks(chunks: readonly Chunk[]): Uint8Array<ArrayBuffer> {
  const encoded = chunks.map(({ type, data }) => {
    const bytes = concatBytes([new Uint8Array(4), utf8(type), data, new Uint8Array(4)]);
    viewOf(bytes).setUint32(0, data.length);
    viewOf(bytes).setUint32(bytes.length - 4, crc32(bytes.subarray(4, -4)));
    return bytes;
  });
  return concatBytes([SIGNATURE, ...encoded]);
}

/** The tEXt, zTXt and iTXt chunks by keyword. */
export function textOfChunks(chunks: readonly Chunk[]): Record<string, string> {
  const text = emptyRecord<string>();
  let room = MAX_TEXT_BYTES;
  for (const { type, data } of chunks) {
    if (!['tEXt', 'zTXt', 'iTXt'].includes(type)) continue;
    const after = (start: number) => {
      const zero = data.indexOf(0, start);
      if (zero < 0) throw damaged('a PNG text chunk is cut short');
      return zero + 1;
    };
    const keyEnd = after(0);
    // iTXt has two compression bytes, a language and a translated keyword before its text.
    const start = type === 'iTXt' ? after(after(keyEnd + 2)) : keyEnd + Number(type === 'zTXt');
    const packed = type === 'zTXt' || (type === 'iTXt' && data[keyEnd] === 1);
    const body = packed
      ? inflateStart(data.subarray(start), 'zlib', room + 1)
      : data.subarray(start);
    room -= body.length;
    if (room < 0) throw damaged(`it claims more than ${MAX_TEXT_BYTES} bytes of text`);
    text[ascii(data, 0, Math.min(keyEnd - 1, 79))] =
      type === 'iTXt'
        ? new TextDecoder('utf-8', { ignoreBOM: true }).decode(body)
        : decodeText(body);
  }
  return text;
}
