import { shownPart, type Space, type View } from '../../state/view.ts';
import { inPixels, type Part, type Size } from '../../state/viewport.ts';
import { pixelsIn } from '../panels/drawing.ts';
import type { Layer } from '../panels/layer.ts';

export type Crop = 'whole' | 'zoom' | 'region';

/** In pixels. A region is drawn on images, and leaves a sinogram whole. */
export function partOf(size: Size, space: Space, crop: Crop, view: View): Part {
  if (crop === 'zoom') return inPixels(shownPart(space, view), size);
  return pixelsIn(crop === 'region' && space === 'image' ? view.region : undefined, size);
}

export function isZoomed(space: Space, view: View): boolean {
  const { width, height } = shownPart(space, view);
  return width * height < 1;
}

export const isWhole = (part: Size, size: Size) =>
  part.width === size.width && part.height === size.height;

export function cropped(layer: Layer, part: Part): Layer {
  if (isWhole(part, layer)) return layer;
  const { left, top, width, height } = part;
  function cut(all: Float32Array): Float32Array {
    const some = new Float32Array(width * height);
    for (let row = 0; row < height; row++) {
      const start = (top + row) * layer.width + left;
      some.set(all.subarray(start, start + width), row * width);
    }
    return some;
  }
  const { values, minus } = layer;
  return { ...layer, width, height, values: cut(values), minus: minus && cut(minus) };
}
