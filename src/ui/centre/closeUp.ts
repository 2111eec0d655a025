/** Where, and how near, to look for the arcs of a wrong centre. */
import type { Picture } from '../../core/picture.ts';
import type { Viewport } from '../../state/view.ts';

/** So many of the slice's pixels span a tile, which gives each more than one of the screen's. */
const PIXELS_ACROSS = 96;
/** A step is measured over this many pixels, so that an edge counts for more than the noise. */
const REACH = 3;

export const closeZoom = ({ width, height }: Picture) =>
  Math.max(2, Math.max(width, height) / PIXELS_ACROSS);

/** The square with the strongest edges, among those near enough to the axis to be seen in all views. */
export function closeUp(picture: Picture): Viewport {
  const { width, height, values } = picture;
  const zoom = closeZoom(picture);
  const side = Math.floor(Math.min(width, height) / zoom / 2);
  let best: { edges: number; centre: Viewport['centre'] } = { edges: 0, centre: [0.5, 0.5] };
  for (let top = 0; side > 0 && top + side + REACH <= height; top += side) {
    for (let left = 0; left + side + REACH <= width; left += side) {
      const centre = [(left + side / 2) / width, (top + side / 2) / height] as const;
      if (Math.hypot(centre[0] - 0.5, centre[1] - 0.5) > 0.4) continue;
      let edges = 0;
      for (let row = top; row < top + side; row++) {
        for (let i = row * width + left, end = i + side; i < end; i++)
          edges +=
            (values[i + REACH] - values[i]) ** 2 + (values[i + REACH * width] - values[i]) ** 2;
      }
      if (edges > best.edges) best = { edges, centre };
    }
  }
  return { zoom, centre: best.centre };
}
