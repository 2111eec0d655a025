/**
 * The separable footprints of core/volume/footprint.ts, in the frame of frame.ts. Both kernels
 * gather, and share the text of their weights, so each is the other's transpose. A stack is a cone
 * with no curvature.
 */
import { edgeRamp, type SeparableRow } from '../../../core/volume/footprint.ts';
import {
  centreRowOf,
  centreSliceOf,
  planeOf,
  rowOfSlice,
  rowsOf,
  rowsPerSlice,
  type VolumeGeometry,
} from '../../../core/volume/geometry.ts';
import { frameOf, pixelCentre, READ_DIRECTION, walkLanes } from './frame.ts';

/** The numbers in scope in both kernels. */
export function volumeFrameOf(geometry: VolumeGeometry) {
  const frame = frameOf(planeOf(geometry));
  const radius = Math.hypot(frame.width - 1, frame.height - 1) / 2;
  return {
    ...frame,
    slices: geometry.depth,
    rows: rowsOf(geometry),
    rowsPerSlice: rowsPerSlice(geometry),
    centreRow: centreRowOf(geometry),
    /** The middle of slice 0 on the axis: its row, and how many rows it is above the source. */
    topRow: rowOfSlice(geometry, 0),
    topHeight: centreSliceOf(geometry) * rowsPerSlice(geometry),
    /** Bounds on a voxel's distance from the source, relative to the axis'. */
    nearest: 1 - frame.curvature * radius,
    farthest: 1 + frame.curvature * radius,
  };
}

/**
 * Declares, for a ray of this slope: its normal, and the trapezoid's boxes in units of which a
 * voxel is `voxel` wide and a bin `bin`. No weight is further than `Reach` from the centre.
 */
function trapezoid(
  name: string,
  { boxes, averaged }: SeparableRow,
  { slope, voxel, bin }: Record<'slope' | 'voxel' | 'bin', string>,
): string {
  const sides = `Math.abs(${name}Nx), Math.abs(${name}Ny)`;
  const widths = {
    long: `${voxel} * Math.max(${sides})`,
    short: `${voxel} * Math.min(${sides})`,
    bin,
    none: '0',
  };
  return `
    const ${name}Nx = cos + ${slope} * sin;
    const ${name}Ny = sin - ${slope} * cos;
    const ${name}Wide = ${widths[boxes[0]]};
    const ${name}Narrow = Math.max(${widths[boxes[1]]}, ${edgeRamp(averaged)} * ${name}Wide);
    const ${name}Half = 0.5 * (${name}Wide + ${name}Narrow);
    const ${name}Reach = ${name}Half${averaged ? ` + 0.5 * ${bin}` : ''};`;
}

/** `columnInView` for the voxels at (`x`, `y`), with `position` counted from `centreWhole`. */
const placeColumn = (kind: SeparableRow) => `
  const along = curvature * (y * cos - x * sin);
  const nearness = 1 / (1 + along);
  const atAxis = (x * cos + y * sin) * nearness;
  const slope = atAxis * curvature;
  const position = centreRest + atAxis / binWidth;
  const density = nearness / binWidth;
  ${trapezoid('foot', kind, { slope: 'slope', voxel: 'density', bin: '1' })}
  const tall = nearness * rowsPerSlice;
  const scale = density${kind.voxelDriven ? ' * tall' : ''} / footWide;
  // From topRow and not from centreRow, so that a slab far from the source's plane stays precise.
  const firstRow = topRow + topHeight * along * nearness;
  const rowReach = ${kind.voxelDriven ? '1' : '0.5 + 0.5 * tall'};`;

const areaBefore = (name: string, edge: string) => `
  const ${name}Past = Math.min(2 * footHalf, Math.max(0, ${edge} + footHalf));
  const ${name}Rise = Math.min(${name}Past, footNarrow);
  const ${name}Fall = Math.max(${name}Past - footWide, 0);
  const ${name} = ${name}Past - ${name}Rise +
    (${name}Rise * ${name}Rise - ${name}Fall * ${name}Fall) / (2 * footNarrow);`;

/** Declares `across`: `weightAcross` of the placed column in `bin`, over the voxel's side. */
function weightAcross({ averaged }: SeparableRow): string {
  const share = averaged
    ? `${areaBefore('below', 'offset - 0.5')}
      ${areaBefore('above', 'offset + 0.5')}
      const across = scale * (above - below);`
    : 'const across = scale * Math.min(1, Math.max(0, (footHalf - Math.abs(offset)) / footNarrow));';
  return `const offset = bin - centreWhole - position; ${share}`;
}

/** `weightAlong` of the placed column's `slice` in `row`. */
function weightAlong({ voxelDriven }: SeparableRow): string {
  const overlap = 'rowReach - Math.abs(firstRow - row + slice * tall)';
  return `Math.max(0, ${voxelDriven ? overlap : `Math.min(Math.min(1, tall), ${overlap})`})`;
}

/** Declares the `obliquity` of the ray to (`row`, `bin`). */
const OBLIQUITY = `
  const sideways = (bin - centre) * binWidth * curvature;
  const upwards = (centreRow - row) * curvature / rowsPerSlice;
  const obliquity = Math.sqrt(1 + sideways * sideways + upwards * upwards);`;

/** The value at (`view`, `row`, `bin`), from the volume `source`. */
export function separableForward(kind: SeparableRow): string {
  const walk = walkLanes(
    'steep > 0.5',
    ({ lanes, cells, row, column }) => `
      for (let lane = 0; lane < ${lanes}; lane++) {
        const crossing = 0.5 * (${cells} - 1) + middle + step * (lane - 0.5 * (${lanes} - 1));
        const firstCell = Math.max(0, Math.ceil(crossing - reach));
        const lastCell = Math.min(${cells} - 1, crossing + reach);
        for (let cell = firstCell; cell <= lastCell; cell += 1) {
          ${pixelCentre(row, column)}
          ${placeColumn(kind)}
          ${weightAcross(kind)}
          const firstSlice = Math.max(0, Math.ceil((row - firstRow - rowReach) / tall));
          const lastSlice = Math.min(slices - 1, (row - firstRow + rowReach) / tall);
          let part = 0;
          for (let slice = firstSlice; slice <= lastSlice; slice += 1) {
            part += ${weightAlong(kind)} * source[slice][${row}][${column}];
          }
          sum += across * part;
        }
      }`,
  );
  return `
    ${READ_DIRECTION}
    ${OBLIQUITY}
    ${trapezoid('ray', kind, { slope: 'sideways', voxel: '1', bin: 'binWidth * farthest' })}
    const steep = Math.abs(rayNx) >= Math.abs(rayNy) ? 1 : 0;
    const normal = steep > 0.5 ? rayNx : -rayNy;
    const middle = (bin - centre) * binWidth / normal;
    const step = (steep > 0.5 ? rayNy : -rayNx) / normal;
    // A voxel's shadow follows its own ray, whose slope differs from this one's by at most
    // curvature / nearest for each voxel between them. The 0.01 covers the rounding of float32.
    const reach = rayReach / ((1 - curvature / nearest) * Math.abs(normal)) + 0.01;
    let sum = 0;
    ${walk}
    return pixelSize * obliquity * sum;`;
}

/** The value at (`slice`, `line`, `column`), from the projections `source`. */
export function separableAdjoint(kind: SeparableRow): string {
  return `
    ${pixelCentre('line', 'column')}
    let sum = 0;
    for (let view = 0; view < views; view++) {
      ${READ_DIRECTION}
      ${placeColumn(kind)}
      const firstBin = Math.max(0, centreWhole + Math.ceil(position - footReach));
      const lastBin = Math.min(bins - 1, centreWhole + Math.floor(position + footReach));
      const upperRow = Math.max(0, Math.ceil(firstRow + slice * tall - rowReach));
      const lowerRow = Math.min(rows - 1, firstRow + slice * tall + rowReach);
      for (let bin = firstBin; bin <= lastBin; bin += 1) {
        ${weightAcross(kind)}
        let part = 0;
        for (let row = upperRow; row <= lowerRow; row += 1) {
          ${OBLIQUITY}
          part += ${weightAlong(kind)} * obliquity * source[view][row][bin];
        }
        sum += across * part;
      }
    }
    return pixelSize * sum;`;
}
