/** Reads slices that are known to be wanted in batches, as large as the room allows. */
import { bytesOf } from '../bytes.ts';
import { readSlices } from './readSlices.ts';
import { memorySlot, type Room, type Slot } from './room.ts';
import { chunkOf, valuesPerSlice, type Slicing } from './slicing.ts';

interface ArrayType {
  new (values: ArrayLike<number>): ArrayLike<number> & ArrayBufferView;
  new (buffer: ArrayBufferLike): ArrayLike<number>;
  BYTES_PER_ELEMENT: number;
}

/** The stored types that take less room than float32. */
const NARROW: Record<string, ArrayType | undefined> = {
  bool: Uint8Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
};

export const bytesPerSlice = (slicing: Slicing, type = NARROW[slicing.dataset.dtype]) =>
  valuesPerSlice(slicing) * (type ?? Float32Array).BYTES_PER_ELEMENT;

/** A luminance, or a file of another type in a series, need not fit the dataset's type. */
class DoesNotFit extends Error {}

/** One call at a time. */
export function sliceBuffer(slicing: Slicing) {
  let type: ArrayType = NARROW[slicing.dataset.dtype] ?? Float32Array;
  let [order, room]: [readonly number[], Room] = [[], { bytes: 0 }];
  /** Where in the order the last batch began. */
  let position = 0;
  /** Halved by a batch that fails, and doubled by one that does not. */
  let mostAtOnce = Infinity;
  let held = new Map<number, Slot>();
  /** Used again for each batch, which leaves nothing to wait for the garbage collector. */
  let [inMemory, spilt]: Slot[][] = [[], []];

  const slotBytes = () => bytesPerSlice(slicing, type);
  const fitInMemory = () => Math.max(1, Math.floor(room.bytes / slotBytes()));

  /** Ends with a chunk if it can. Only the slices of one chunk are worth spilling. */
  function batchFrom(start: number): number[] {
    const ahead = [...new Set(order.slice(start))].slice(0, slicing.apart ? 1 : mostAtOnce);
    const fit = fitInMemory();
    if (ahead.length <= fit) return ahead;
    const chunks = ahead.map((slice) => chunkOf(slicing, slice));
    const second = chunks.findIndex((chunk) => chunk !== chunks[0]);
    if (second < 0) return ahead;
    let end = fit;
    while (end > second && chunks[end - 1] === chunks[fit]) end--;
    return ahead.slice(0, Math.max(end, second));
  }

  /** As many as there is room for. */
  function slotsFor(count: number): Slot[] {
    const length = Math.min(count, fitInMemory());
    inMemory = Array.from({ length }, (_, i) => inMemory[i] ?? memorySlot(slotBytes()));
    for (let slot; length + spilt.length < count && (slot = room.spill?.(slotBytes()));)
      spilt.push(slot);
    return [...inMemory, ...spilt].slice(0, count);
  }

  function narrowed(values: Float32Array): Uint8Array {
    if (type === Float32Array) return bytesOf(values);
    const narrow = new type(values);
    for (let i = 0; i < values.length; i++) if (narrow[i] !== values[i]) throw new DoesNotFit();
    return bytesOf(narrow);
  }

  async function fill(): Promise<void> {
    const batch = batchFrom(position);
    held.clear();
    try {
      const places = new Map(slotsFor(batch.length).map((slot, i) => [batch[i], slot]));
      await readSlices(slicing, [...places.keys()], (slice, offset, values) =>
        places.get(slice)!.write(narrowed(values), offset * type.BYTES_PER_ELEMENT),
      );
      held = places;
      mostAtOnce *= 2;
    } catch (error) {
      if (error instanceof DoesNotFit) [type, inMemory, spilt] = [Float32Array, [], []];
      // A damaged chunk, a full disk or a lack of memory must not fail a slice that can be read.
      else if (batch.length > 1) mostAtOnce = batch.length >> 1;
      else throw error;
      return fill();
    }
  }

  return {
    /** In the order in which they will be read, with any repeats. An empty list frees the memory. */
    expect(slices: readonly number[], within: Room): void {
      [order, room, position, mostAtOnce] = [slices, within, 0, Infinity];
      if (slices.length === 0) [held, inMemory] = [new Map(), []];
    },
    expects: (slice: number) => order.includes(slice),
    holds: (slice: number) => held.has(slice),
    /** What is left of the room. */
    spare: (): Room => ({ ...room, bytes: room.bytes - inMemory.length * slotBytes() }),
    /** Line after line, and valid until the next call. The slice must be expected or held. */
    async read(slice: number): Promise<ArrayLike<number>> {
      if (!held.has(slice)) {
        const next = order.indexOf(slice, position);
        position = next < 0 ? order.indexOf(slice) : next;
        await fill();
      }
      return new type(held.get(slice)!.read());
    },
  };
}
