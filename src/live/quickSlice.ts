import { wasmProjector } from '../backends/wasm/projector.ts';
import { fbp, type FbpWindow } from '../core/fbp/fbp.ts';
import { imagePicture, type Picture } from '../core/picture.ts';
import type { Scan } from '../core/scan.ts';

/** An FBP of at most `side` pixels across. */
export function quickSlice(scan: Scan, side = 512, window: FbpWindow = 'shepp-logan'): Picture {
  const { width, height, pixelSize } = scan.geometry;
  const shrink = Math.max(1, Math.max(width, height) / side);
  const [columns, rows] = [width, height].map((count) => Math.max(1, Math.round(count / shrink)));
  const geometry = {
    ...scan.geometry,
    width: columns,
    height: rows,
    pixelSize: pixelSize * shrink,
  };
  const image = fbp({ ...scan, geometry }, wasmProjector, window, { clearCorners: true });
  return imagePicture(geometry, image);
}
