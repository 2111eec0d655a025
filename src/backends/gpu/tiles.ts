/**
 * A system resets a GPU that stays busy with one dispatch for about two seconds. So a kernel whose
 * cells gather many values is run tile by tile, without its result leaving the device: each
 * dispatch computes one tile and copies the rest from the dispatch before.
 */
import { here, type Device, type Grid, type Kernel } from './device.ts';
import { constant } from './gridMath.ts';
import type { Plane } from './platform.ts';

/** Bands of whole rows, or parts of a row where that alone has too many cells. */
function tilesOf([columns, rows]: Plane, mostCells: number) {
  const width = Math.min(columns, mostCells);
  const height = Math.floor(mostCells / width);
  const tiles = [];
  for (let tileTop = 0; tileTop < rows; tileTop += height) {
    for (let tileLeft = 0; tileLeft < columns; tileLeft += width)
      tiles.push({ tileLeft, tileTop, tileRight: tileLeft + width, tileBottom: tileTop + height });
  }
  return tiles;
}

/** As `device.kernel`, for cells that each gather about `reads` values, and with one grid fewer. */
export function inTiles(device: Device, body: string, shape: Plane, reads: number): Kernel {
  const mostCells = Math.max(1, Math.floor(device.maxReads / reads));
  if (shape[0] * shape[1] <= mostCells) return device.kernel(body, shape);
  const tiles = tilesOf(shape, mostCells);
  const tiled = `
    if (this.thread.y < tileTop || this.thread.y >= tileBottom ||
        this.thread.x < tileLeft || this.thread.x >= tileRight) return ${here('soFar', shape)};
    ${body}`;
  // Two, as a kernel cannot read its own result. Every call ends in the same one.
  const kernels = [device.kernel(tiled, shape), device.kernel(tiled, shape)];
  let blank: Grid | undefined;
  return async (values) => {
    let soFar = (blank ??= await constant(device, shape));
    for (const [i, tile] of tiles.entries()) {
      soFar = await kernels[i % 2]({ ...values, ...tile, soFar });
      // Or the driver would take several tiles as one piece of work.
      await device.submit();
    }
    return soFar;
  };
}
