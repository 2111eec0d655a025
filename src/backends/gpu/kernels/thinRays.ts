/**
 * The line and Joseph projectors. In each lane a ray is shared by the two cells at the pixel edge
 * nearest to it, along a ramp: as wide as its sideways step for the line, one cell for Joseph.
 *
 * For a ray along the grid that ramp is narrower than float32 can place a point in the image. So
 * the host splits each ray's position, in float64, into a whole edge and a small shift from it.
 */
import { direction, type Geometry } from '../../../core/geometry.ts';
import { edgeNudge } from '../../../core/operators/footprint.ts';
import type { ProjectorKind } from '../../../core/operators/operator.ts';
import { frameOf, gatherViews, walkLanes } from './frame.ts';

export const RAY_FIELDS = 4;

/** rays[view][field][bin]: edge and shift at the image's middle, step per lane, 1 if steep. */
export function rayTable(geometry: Geometry, kind: ProjectorKind): Float32Array {
  const { width, height, bins, views, centre, binWidth, curvature } = frameOf(geometry);
  const table = new Float32Array(views * RAY_FIELDS * bins);
  geometry.anglesDeg.forEach((angle, view) => {
    const [cos, sin] = direction(angle);
    const nudge = edgeNudge(geometry, kind, cos, sin);
    for (let bin = 0, i = view * RAY_FIELDS * bins; bin < bins; bin++, i++) {
      const atAxis = (bin - centre) * binWidth;
      const nx = cos + atAxis * curvature * sin;
      const ny = sin - atAxis * curvature * cos;
      const steep = Math.abs(nx) >= Math.abs(ny);
      const middle = nudge + (steep ? width / 2 + atAxis / nx : height / 2 - atAxis / ny);
      table[i] = Math.round(middle);
      table[i + bins] = middle - table[i];
      table[i + 2 * bins] = steep ? ny / nx : nx / ny;
      table[i + 3 * bins] = steep ? 1 : 0;
    }
  });
  return table;
}

const readPosition = `
  const edge = rays[view][0][bin];
  const shift = rays[view][1][bin];`;

/** Parallel rays all have the course of bin 0. */
const readCourse = (fan: boolean) => `
  const step = rays[view][2][${fan ? 'bin' : 0}];
  const steep = rays[view][3][${fan ? 'bin' : 0}];
  const sharpness = 1 / Math.max(Math.abs(step), ramp);
  const chord = Math.sqrt(1 + step * step);`;

/** Gives `share` of the ray to the cell `after`, and the rest to the one before it. */
const crossLane = (fromMiddle: string) => `
  const moved = shift + step * (${fromMiddle});
  const edges = Math.floor(moved + 0.5);
  const share = Math.min(1, Math.max(0, (moved - edges) * sharpness + 0.5));
  const after = edge + edges;`;

export function thinForward(fan: boolean): string {
  const walk = walkLanes(
    'steep > 0.5',
    ({ lanes, padded }) => `
      for (let lane = 0; lane < ${lanes}; lane++) {
        ${crossLane(`lane - 0.5 * (${lanes} - 1)`)}
        const before = after - 1;
        sum += share * ${padded('after')} + (1 - share) * ${padded('before')};
      }`,
  );
  return `
    const view = this.thread.y;
    const bin = this.thread.x;
    ${readPosition}
    ${readCourse(fan)}
    let sum = 0;
    ${walk}
    return pixelSize * chord * sum;`;
}

export function thinAdjoint(fan: boolean, kind: 'line' | 'joseph'): string {
  // The margins are a few times the fan's edge ramp (0.001 pixels) and the float32 rounding of
  // `position` (0.001 bins on the largest detector). The table decides what a ray really touches.
  const pixels = `${kind === 'line' ? '0.5 * (nx + ny)' : 'Math.max(nx, ny)'} * 1.002 + 0.004`;
  return gatherViews(
    fan,
    { pixels, extraBins: '0.01' },
    `${fan ? '' : readCourse(fan)}
    for (let bin = first; bin <= last; bin += 1) {
      ${readPosition}
      ${fan ? readCourse(fan) : ''}
      ${crossLane('steep > 0.5 ? -y : x')}
      const cell = steep > 0.5 ? x + 0.5 * (width - 1) : 0.5 * (height - 1) - y;
      const weight = cell === after ? share : cell === after - 1 ? 1 - share : 0;
      sum += chord * weight * sinogram[view][bin];
    }`,
  );
}
