/** bzip2, which neither fflate nor the platforms unpack. */
import { concatBytes } from './bytes.ts';
import { damaged } from './refusal.ts';

const [STREAM_MARK, BLOCK_MARK, END_MARK] = [0x425a68, 0x314159, 0x177245];
const MAX_BLOCK = 900_000;
/** A Huffman table serves this many symbols before the next is selected. */
const GROUP = 50;
const MAX_CODE_BITS = 20;

const broken = () => damaged('its compressed data cannot be unpacked');

/** Stops after the block that brings it to `wanted` bytes. */
export function bunzip2(input: Uint8Array, wanted: number): Uint8Array {
  const bits = bitReader(input);
  const blocks: Uint8Array[] = [];
  let length = 0;
  // Parallel compressors write one stream after another.
  while (bits.nextByte() && bits.read(24) === STREAM_MARK) {
    bits.read(8);
    for (;;) {
      const [mark, , high, low] = [24, 24, 16, 16].map(bits.read);
      if (mark === END_MARK) break;
      const randomised = bits.read(1);
      if (mark !== BLOCK_MARK || randomised) throw broken();
      const origin = bits.read(24);
      const block = expandRuns(unsort(readSymbols(bits), origin));
      if (checksum(block) !== ((high << 16) | low)) {
        throw damaged('its compressed data fail their checksum');
      }
      blocks.push(block);
      if ((length += block.length) >= wanted) return concatBytes(blocks);
    }
  }
  return concatBytes(blocks);
}

type Bits = ReturnType<typeof bitReader>;

function bitReader(input: Uint8Array) {
  let [at, held, count] = [0, 0, 0];
  return {
    /** Up to 24 bits, the high one first. */
    read(wanted: number): number {
      for (; count < wanted; count += 8) {
        if (at === input.length) throw damaged('its compressed data stop early');
        held = (held << 8) | input[at++];
      }
      count -= wanted;
      return (held >>> count) & ((1 << wanted) - 1);
    },
    /** Drops the rest of this byte, and tells whether another follows. */
    nextByte(): boolean {
      count = 0;
      return at < input.length;
    },
  };
}

function moveToFront(list: Uint8Array, index: number): number {
  if (index >= list.length) throw broken();
  const value = list[index];
  for (let i = index; i > 0; i--) list[i] = list[i - 1];
  return (list[0] = value);
}

/** Reads the lengths of a canonical Huffman code, and gives a reader of its symbols. */
function readCode(bits: Bits, symbols: number): () => number {
  const byLength = Array.from({ length: MAX_CODE_BITS + 1 }, (): number[] => []);
  for (let symbol = 0, length = bits.read(5); symbol < symbols; symbol++) {
    while (bits.read(1)) length += bits.read(1) ? -1 : 1;
    if (length < 1 || length > MAX_CODE_BITS) throw broken();
    byLength[length].push(symbol);
  }
  return () => {
    for (let length = 1, rank = 0; length <= MAX_CODE_BITS; length++) {
      rank = 2 * rank + bits.read(1);
      if (rank < byLength[length].length) return byLength[length][rank];
      rank -= byLength[length].length;
    }
    throw broken();
  };
}

/** Undoes the Huffman code, the runs of zeros and the move-to-front transform of one block. */
function readSymbols(bits: Bits): Uint8Array {
  const setBits = () => [...Array(16).keys()].filter(() => bits.read(1));
  const used = Uint8Array.from(
    setBits().flatMap((high) => setBits().map((low) => 16 * high + low)),
  );
  const recent = Uint8Array.from(Array(bits.read(3)).keys());
  const selectors = Array.from({ length: bits.read(15) }, () => {
    let index = 0;
    while (bits.read(1)) index++;
    return moveToFront(recent, index);
  });
  const codes = Array.from(recent, () => readCode(bits, used.length + 2));

  const block = new Uint8Array(MAX_BLOCK);
  let [length, weight] = [0, 1];
  for (let i = 0; i < GROUP * selectors.length; i++) {
    const symbol = codes[selectors[Math.floor(i / GROUP)]]();
    if (symbol === used.length + 1) return block.subarray(0, length);
    // Symbols 0 and 1 are the digits 1 and 2 of a run's length in base 2, the lowest first.
    const run = symbol < 2 ? (symbol + 1) * weight : 1;
    weight = symbol < 2 ? 2 * weight : 1;
    if (length + run > MAX_BLOCK) break;
    const value = moveToFront(used, Math.max(0, symbol - 1));
    for (const end = length + run; length < end;) block[length++] = value;
  }
  throw broken();
}

/** The inverse of the Burrows-Wheeler transform. */
function unsort(last: Uint8Array, origin: number): Uint8Array {
  const starts = new Uint32Array(257);
  for (const byte of last) starts[byte + 1]++;
  for (let byte = 0; byte < 256; byte++) starts[byte + 1] += starts[byte];
  const next = new Uint32Array(last.length);
  for (let i = 0; i < last.length; i++) next[starts[last[i]]++] = i;
  let at = origin;
  return last.map(() => last[(at = next[at])]);
}

/** After four equal bytes comes the count of further ones. */
function expandRuns(packed: Uint8Array): Uint8Array {
  const expand = (output?: Uint8Array) => {
    let length = 0;
    for (let i = 0, equal = 0; i < packed.length; i++) {
      if (equal === 4) {
        output?.fill(packed[i - 1], length, length + packed[i]);
        length += packed[i];
        equal = 0;
      } else {
        equal = equal > 0 && packed[i] === packed[i - 1] ? equal + 1 : 1;
        if (output) output[length] = packed[i];
        length++;
      }
    }
    return length;
  };
  const output = new Uint8Array(expand());
  expand(output);
  return output;
}

/** Zip's polynomial, but with the high bit first. */
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte << 24;
  for (let bit = 0; bit < 8; bit++) value = value < 0 ? (value << 1) ^ 0x04c11db7 : value << 1;
  return value;
});

const checksum = (bytes: Uint8Array) =>
  ~bytes.reduce((crc, byte) => (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ byte], -1);
