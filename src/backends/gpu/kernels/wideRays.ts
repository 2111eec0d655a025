/** The strip and distance projectors, whose rays are as wide as a bin, and the pixel's, as two. */
import { gatherViews, pixelCentre, placePixel, READ_DIRECTION, walkLanes } from './frame.ts';

/** Declares the sides of a pixel's shadow, seen along the ray whose normal is (nx, ny). */
const shadow = (name: string, nx: string, ny: string) => `
  const ${name}Long = Math.max(Math.abs(${nx}), Math.abs(${ny}));
  const ${name}Short = Math.max(Math.min(Math.abs(${nx}), Math.abs(${ny})), ramp * ${name}Long);`;

/** Declares the fan ray that meets the detector `past` beyond `bin`: nx·x + ny·y = at. */
const fanRay = (name: string, bin: string, past = '0') => `
  const ${name}At = (${bin} - centreWhole + (${past} - centreRest)) * binWidth;
  const ${name}Nx = cos + ${name}At * curvature * sin;
  const ${name}Ny = sin - ${name}At * curvature * cos;
  ${shadow(name, `${name}Nx`, `${name}Ny`)}`;

/** Declares `name`: the placed pixel's area before the ray at `bin`, less a half. */
const areaBefore = (name: string, bin: string, ray: string, fan: boolean) => `
  const ${name}Offset = (${bin} - position) * binWidth${fan ? ' * depth' : ''};
  const ${name}Past = Math.abs(${name}Offset) - 0.5 * ${ray}Long;
  const ${name}Corner = Math.max(0, 0.5 * ${ray}Short - Math.abs(${name}Past));
  const ${name}Size = 0.5 +
    (Math.min(0, ${name}Past) - 0.5 * ${name}Corner * ${name}Corner / ${ray}Short) / ${ray}Long;
  const ${name} = ${name}Offset < 0 ? -${name}Size : ${name}Size;`;

const HAT = 'Math.max(0, 1 - Math.abs(bin - position))';

/** Declares `weight`: the distance-driven share of the placed pixel in `bin`, over the density. */
function overlap(fan: boolean): string {
  const crossing = (name: string, share: string) => `
    ${fanRay(name, 'bin', `${share} - 0.5`)}
    const ${name}Cross = (${name}At${fan ? ' * depth' : ''} - (x * cos + y * sin)) / ${name}Long;`;
  // A stretch's width comes from its distance to the source, as its ends' difference would cancel.
  const part = (name: string, from: string, to: string, share: string) => `
    const ${name}Slope = 0.5 * (${from}At + ${to}At) * curvature;
    const ${name}Distance = Math.abs(${from}Nx + ${to}Nx) >= Math.abs(${from}Ny + ${to}Ny)
      ? Math.abs(cos + y * curvature) : Math.abs(sin - x * curvature);
    const ${name}Spread = binWidth * Math.max(${name}Distance, 0.000001) / (${from}Long * ${to}Long);
    const ${name}Overlap = Math.min(
      Math.min(1, ${share} * ${name}Spread), 0.5 + Math.min(${to}Cross, -${from}Cross));
    const ${name} = Math.sqrt(1 + ${name}Slope * ${name}Slope) * Math.max(0, ${name}Overlap)
      / (0.5 * (${from}Long + ${to}Long) * ${name}Spread);`;
  const ends = crossing('near', '0') + crossing('far', '1');
  if (!fan) return `${ends} ${part('all', 'near', 'far', '1')} const weight = all / density;`;
  /** The share of the bin before the diagonal on which nx ± ny is zero, or else 1. */
  const diagonal = (name: string, sign: string) => `
    const ${name}Near = nearNx ${sign} nearNy;
    const ${name}Far = farNx ${sign} farNy;
    const ${name} = ${name}Near * ${name}Far < 0 ? ${name}Near / (${name}Near - ${name}Far) : 1;`;
  return `${ends}
    ${diagonal('rising', '+')}
    ${diagonal('falling', '-')}
    const earlier = Math.min(rising, falling);
    const later = Math.max(rising, falling);
    ${crossing('cut', 'earlier')}
    ${crossing('recut', 'later')}
    ${part('before', 'near', 'cut', 'earlier')}
    ${part('between', 'cut', 'recut', '(later - earlier)')}
    ${part('after', 'recut', 'far', '(1 - later)')}
    const weight = (before + between + after) / density;`;
}

/** Visits the pixels between a ray's two borders. */
export function wideForward(fan: boolean, kind: 'strip' | 'distance' | 'pixel'): string {
  const spread = kind === 'pixel' ? 1 : 0.5;
  const weight = {
    strip: `${areaBefore('below', 'lowBin', 'low', fan)}
      ${areaBefore('above', 'highBin', 'high', fan)}
      const weight = above - below;`,
    distance: overlap(fan),
    pixel: `const weight = ${HAT};`,
  }[kind];
  const border = (name: string) => `
    const ${name}Across = whole > 0.5 ? 1 : steep > 0.5 ? ${name}Nx : -${name}Ny;
    const ${name}Middle = ${name}At / ${name}Across;
    const ${name}Step = (steep > 0.5 ? ${name}Ny : -${name}Nx) / ${name}Across;`;
  const walk = walkLanes(
    'steep > 0.5',
    ({ lanes, cells, at, row, column }) => `
      for (let lane = 0; lane < ${lanes}; lane++) {
        const fromMiddle = lane - 0.5 * (${lanes} - 1);
        const low = 0.5 * ${cells} + lowMiddle + lowStep * fromMiddle;
        const high = 0.5 * ${cells} + highMiddle + highStep * fromMiddle;
        const first = whole > 0.5 ? 0 : Math.max(0, Math.floor(Math.min(low, high) - margin));
        const end = whole > 0.5 ? ${cells} : Math.min(${cells}, Math.max(low, high) + margin);
        for (let cell = first; cell < end; cell += 1) {
          ${pixelCentre(row, column)}
          ${placePixel(fan)}
          ${weight}
          sum += density * weight * ${at('cell')};
        }
      }`,
  );
  return `
    const view = this.thread.y;
    const bin = this.thread.x;
    ${READ_DIRECTION}
    const lowBin = bin - ${spread};
    const highBin = bin + ${spread};
    ${fanRay('low', 'lowBin')}
    ${fanRay('high', 'highBin')}
    const steep = Math.abs(lowNx + highNx) >= Math.abs(lowNy + highNy) ? 1 : 0;
    // A very wide bin near the source can have a border that runs along the lanes. Then visit
    // whole lanes; 0.05 keeps the divisions below well away from zero.
    const whole = (steep > 0.5 ? lowNx * highNx : lowNy * highNy) < 0.05 ? 1 : 0;
    ${border('low')}
    ${border('high')}
    const sideways = Math.max(Math.abs(lowStep), Math.abs(highStep));
    const margin = ${kind === 'pixel' ? 0 : '0.5 * sideways + ramp'};
    let sum = 0;
    ${walk}
    return pixelSize * sum;`;
}

/**
 * The parallel strip, which simulates the page's sinogram and runs in every iteration. All rays of
 * a view take the same number of turns, and max(t, 0) is written with abs: both keep GPU.js's
 * WebAssembly in plain SIMD instructions.
 */
export function parallelStripForward(): string {
  const walk = walkLanes(
    'Math.abs(cos) >= Math.abs(sin)',
    ({ lanes, cells, padded }) => `
      for (let lane = 0; lane < ${lanes}; lane++) {
        const position = middle + (0.5 * ${cells} + step * (lane - 0.5 * (${lanes} - 1)));
        let cell = Math.floor(position - reach);
        // Twice the strip's area in this lane beyond the cell's near edge, less the strip's width.
        let beyond = wide;
        for (let turn = 0; turn < turns; turn++) {
          const value = ${padded('cell')};
          cell += 1;
          const high = Math.abs(position - cell + halfWide);
          const low = Math.abs(position - cell - halfWide);
          const highCorner = halfRamp - high + Math.abs(halfRamp - high);
          const lowCorner = halfRamp - low + Math.abs(halfRamp - low);
          const next = high - low + (highCorner * highCorner - lowCorner * lowCorner) * cornerScale;
          sum += (beyond - next) * value;
          beyond = next;
        }
        sum += (beyond + wide) * ${padded('cell')};
      }`,
  );
  return `
    const view = this.thread.y;
    ${READ_DIRECTION}
    const across = Math.abs(cos) >= Math.abs(sin) ? cos : -sin;
    const step = (Math.abs(cos) >= Math.abs(sin) ? sin : -cos) / across;
    const middle = (this.thread.x - centre) * binWidth / across;
    const wide = binWidth / Math.abs(across);
    const halfWide = 0.5 * wide;
    const halfRamp = 0.5 * Math.abs(step);
    const cornerScale = 0.125 / Math.max(halfRamp, ramp);
    const reach = halfWide + halfRamp;
    const turns = Math.ceil(2 * reach);
    let sum = 0;
    ${walk}
    return 0.5 * sum * pixelSize / binWidth;`;
}

export function stripAdjoint(fan: boolean): string {
  const area = (name: string, bin: string) =>
    fan
      ? fanRay(`${name}Ray`, bin) + areaBefore(name, bin, `${name}Ray`, fan)
      : areaBefore(name, bin, 'ray', fan);
  return gatherViews(
    fan,
    { pixels: '0.5 * (nx + ny) * (1 + ramp)', extraBins: '0.5' },
    `${fan ? '' : shadow('ray', 'cos', 'sin')}
    ${area('start', 'first - 0.5')}
    let below = start;
    for (let bin = first; bin <= last; bin += 1) {
      ${area('above', 'bin + 0.5')}
      sum += density * (above - below) * sinogram[view][bin];
      below = above;
    }`,
  );
}

export function distanceAdjoint(fan: boolean): string {
  return gatherViews(
    fan,
    { pixels: '0.5 * (nx + ny)', extraBins: '0.5' },
    `for (let bin = first; bin <= last; bin += 1) {
      ${overlap(fan)}
      sum += density * weight * sinogram[view][bin];
    }`,
  );
}

export function pixelAdjoint(fan: boolean): string {
  return gatherViews(
    fan,
    { pixels: '0', extraBins: '1' },
    `for (let bin = first; bin <= last; bin += 1) sum += density * ${HAT} * sinogram[view][bin];`,
  );
}
