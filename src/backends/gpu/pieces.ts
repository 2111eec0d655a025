/**
 * Computes a 3-D array in pieces, each a run of its lines. A system resets a GPU that stays busy
 * for a few seconds, so each piece is a short dispatch and is read before the next is sent.
 * A single line that is still too much is computed in tiles.
 */
import { MAX_READS, type Device, type Grid } from './device.ts';
import { sizeOf } from './platform.ts';
import { inTiles } from './tiles.ts';

/** The side of texture that every WebGL2 device allows. */
const MAX_LINES = 2048;

export interface Gather {
  /** What the array is, for an error message. */
  what: string;
  shape: [columns: number, rows: number, layers: number];
  /** A kernel's body, and the names under which it expects its cell's column, row and layer. */
  body: string;
  indices: [column: string, row: string, layer: string];
  /** About how many values a cell gathers. */
  reads: number;
}

export function inPieces(device: Device, { what, shape, body, indices, reads }: Gather) {
  const [columns, layerRows, layers] = shape;
  const [column, row, layer] = indices;
  const allLines = layerRows * layers;
  const budget = Math.min(device.maxReads, MAX_READS);
  const most = Math.max(1, Math.min(MAX_LINES, Math.floor(budget / (reads * columns))));
  const lines = Math.ceil(allLines / Math.ceil(allLines / most));
  device.checkFits(what, [columns, lines]);
  // The half keeps a GPU's inexact division from falling short of a whole number.
  const kernel = inTiles(
    device,
    `const passed = Math.floor((startRow + this.thread.y + 0.5) / layerRows);
    const ${layer} = startLayer + passed;
    if (${layer} >= layers) return 0;
    const ${row} = startRow + this.thread.y - passed * layerRows;
    const ${column} = this.thread.x;
    ${body}`,
    [columns, lines],
    reads,
  );
  return async (values: Record<string, Grid | number>) => {
    const result = new Float32Array(sizeOf(shape));
    for (let line = 0; line < allLines; line += lines) {
      const start = { startLayer: Math.floor(line / layerRows), startRow: line % layerRows };
      const piece = await device.read(await kernel({ ...values, ...start, layerRows, layers }));
      result.set(piece.subarray(0, (allLines - line) * columns), line * columns);
    }
    return result;
  };
}
