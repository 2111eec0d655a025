import { columnOf, type Plane } from './plane.ts';

/**
 * Removes the stripes that become rings, by sorting (Vo, Atwood and Drakopoulos, Optics Express 26,
 * 2018). Neighbouring columns see nearly the same set of values over a scan, only in another order.
 * With each column sorted, a median across columns removes what one column adds of its own, even
 * where that depends on the intensity, and keeps edges.
 */
export function removeRings(plane: Plane): Plane {
  const { views, columns } = plane;
  const ranked = new Float32Array(views * columns);
  const viewOf = new Uint32Array(views * columns);
  for (let j = 0; j < columns; j++) {
    const column = columnOf(plane, j);
    const order = Uint32Array.from(column.keys()).toSorted((a, b) => column[a] - column[b]);
    order.forEach((view, rank) => {
      ranked[rank * columns + j] = column[view];
      viewOf[rank * columns + j] = view;
    });
  }

  const reach = Math.min(10, Math.max(2, Math.round(columns / 100)));
  const near = new Float32Array(2 * reach + 1);
  const values = new Float32Array(views * columns);
  for (let at = 0; at < ranked.length; at++) {
    const j = at % columns;
    // The window stays centred at the ends, so that a slope passes unchanged.
    const half = Math.min(reach, j, columns - 1 - j);
    for (let k = 0; k <= 2 * half; k++) {
      const value = ranked[at - half + k];
      let place = k;
      for (; place > 0 && near[place - 1] > value; place--) near[place] = near[place - 1];
      near[place] = value;
    }
    values[viewOf[at] * columns + j] = near[half];
  }
  return { values, views, columns };
}
