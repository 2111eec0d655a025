/** The first words of an MRC header, which tell the format and its byte order. */
import { viewOf } from '../bytes.ts';
import { countOf } from '../sizes.ts';

export const MRC_HEADER_BYTES = 1024;

/**
 * Undefined if the words make no sense in either byte order. The machine stamp is not asked, since
 * old files lack it and some writers get it wrong: in the wrong order, the lengths are huge.
 */
export function mrcShapeOf(head: Uint8Array) {
  if (head.length < 96) return undefined;
  const readings = [true, false].map((littleEndian) => {
    const int = (at: number) => viewOf(head).getInt32(at, littleEndian);
    return {
      littleEndian,
      /** Sections, rows, columns. */
      shape: [8, 4, 0].map(int),
      mode: int(12),
      /** Which of X (1), Y (2) and Z (3) each of those runs along. IMOD negates a flipped one. */
      axes: [72, 68, 64].map((at) => Math.abs(int(at))),
      offset: MRC_HEADER_BYTES + int(92),
    };
  });
  return readings
    .filter(({ shape, mode }) => shape.every((length) => length > 0) && mode >= 0 && mode < 256)
    .toSorted((a, b) => countOf(a.shape) - countOf(b.shape))
    .at(0);
}

export const namesEachAxis = (axes: number[]) => [1, 2, 3].every((axis) => axes.includes(axis));
