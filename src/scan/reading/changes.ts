/** A winning reading as options, and in words. */
import type { Plan } from '../files/plan.ts';
import type { AngleRange, ScanOptions, Stack } from '../options.ts';
import { slopeOf, type Beam } from '../scanBeam.ts';
import type { Reading } from './bestReading.ts';
import { spanOf } from './rivals.ts';

export interface Change {
  /** As it follows "Take". */
  name: string;
  /** What the data shows, in whole sentences. */
  evidence: string;
  options: ScanOptions;
  /** The options that would keep the reading as it is. */
  before: ScanOptions;
  /** It goes against what the user or a file has stated. */
  stated: boolean;
}

interface Context {
  plan: Plan;
  options: ScanOptions;
  beam: Beam;
}

/** For each kind of array and its two layouts: a name, and a clause that explains it. */
const ORDERS: Record<Stack | 'flat', [name: string, clause: string][]> = {
  flat: [
    ['each row as a view', 'each row of the array is a view'],
    ['each column as a view', 'each column of the array is a view'],
  ],
  projections: [
    [
      'a stack of projections',
      'the array is a stack of projections, with a vertical rotation axis',
    ],
    ['columns × rows × views', 'the array’s last axis counts them'],
  ],
  sinograms: [
    ['a stack of sinograms', 'the array is a stack of sinograms, with a view in each row'],
    ['rows × columns × views', 'the array is a stack of sinograms, with a view in each column'],
  ],
  'sinograms-last': [
    ['a horizontal axis', 'the rotation axis lies horizontally in the pictures'],
    ['columns × views × rows', 'the array’s second axis counts them, and its last the slices'],
  ],
};

/** A fitted length is good to a few percent. */
const about = (value: number) => Number(value.toPrecision(3));

export function changesOf({ data, range, slope }: Reading, context: Context): Change[] {
  return [
    data?.values && kindChange(data.values, context),
    data?.layout && orderChange(data, context),
    range && turnChange(range, context),
    slope !== undefined && beamChange(slope, context),
  ].filter((change) => typeof change === 'object');
}

function kindChange(values: ScanOptions['values'], { options }: Context): Change {
  const emission = values === 'emission';
  return {
    name: emission ? 'emission counts' : 'transmitted counts',
    evidence: emission
      ? 'The object is brighter than its surroundings, so the values are emission counts and need no logarithm.'
      : 'The object is darker than its surroundings, so the values are transmitted counts and need the logarithm.',
    options: { values },
    before: { values: emission ? 'counts' : 'line-integrals' },
    stated: options.values !== undefined,
  };
}

function orderChange(order: ScanOptions, { plan, options }: Context): Change {
  const { stack, layout } = plan.findings;
  const [name, when] = ORDERS[order.stack ?? 'flat'][order.layout === 'views-bins' ? 0 : 1];
  const overrules = (key: 'stack' | 'layout') =>
    options[key] !== undefined && options[key] !== order[key];
  return {
    name,
    evidence: `The views agree with each other only if ${when}.`,
    options: order,
    before: { layout: layout.value, ...(stack && { stack: stack.value }) },
    stated: overrules('stack') || overrules('layout'),
  };
}

function turnChange(range: AngleRange, { plan, options }: Context): Change {
  const span = spanOf(range);
  const name = `a ${span > 270 ? 'full' : 'half'} turn`;
  const ends = range.inclusive ? ' with both ends' : '';
  const { anglesDeg, findings } = plan;
  const step = anglesDeg[1] - anglesDeg[0];
  return {
    name: name + ends,
    evidence: `The views agree with each other far better if they span ${Math.round(span)}°: ${name}${ends}.`,
    options: { angles: range, ...(options.angleUnit === 'radians' && { angleUnit: 'degrees' }) },
    before: {
      angles: { start: range.start, end: Math.round(range.start + step * anglesDeg.length) },
    },
    stated: findings.angles.origin !== 'assumed',
  };
}

function beamChange(slope: number, { plan, options, beam }: Context): Change {
  const { sourceOrigin, sourceDetector, binSize } = beam;
  const reverse = options.reverse ?? false;
  if (slope === 0) {
    return {
      name: 'a parallel beam',
      evidence: 'The views fit a parallel beam far better than this fan.',
      options: { beam: 'parallel' },
      before: { beam: beam.beam.value },
      stated: true,
    };
  }
  const turns = slope < 0 !== reverse;
  const direction = turns ? { reverse: !reverse } : {};
  const andTurns = turns ? ' The scan also turns the other way.' : '';
  const bins = 1 / Math.abs(slope);
  const distance = about(bins * binSize.value);
  const source = `the source about ${about(bins)} bins from the detector`;
  if (!sourceOrigin || !sourceDetector) {
    return {
      name: 'that fan',
      evidence: `The views are those of a fan beam, with ${source}.${andTurns}`,
      // A detector through the axis: the magnification cannot be told, and only scales the image.
      options: {
        beam: plan.area.slices > 1 ? 'cone' : 'fan',
        sourceOrigin: distance,
        sourceDetector: distance,
        ...direction,
      },
      before: { beam: 'parallel' },
      stated: beam.beam.origin !== 'assumed' || (turns && options.reverse !== undefined),
    };
  }
  // A scanner's notes give the direction only by the maker's convention, which varies.
  const statedDirection = options.reverse !== undefined || options.angles !== undefined;
  if (Math.abs(slope) === slopeOf(beam)) {
    return {
      name: 'the other direction',
      evidence: 'Opposite rays agree far better if the scan turns the other way.',
      options: direction,
      before: { reverse },
      stated: statedDirection,
    };
  }
  const fitting = about(sourceDetector.value / bins);
  if (binSize.origin === 'assumed' && !options.pixelSize) {
    return {
      name: 'that bin size',
      evidence: `The bin size was assumed to be ${about(binSize.value)}, but with these distances the views fit a bin size of about ${fitting}.${andTurns}`,
      options: { binSize: fitting, ...direction },
      before: { binSize: binSize.value },
      stated: turns && statedDirection,
    };
  }
  return {
    name: 'that fan',
    evidence: `The views fit a fan with ${source}, not ${about(1 / slopeOf(beam))}: either the distance to the detector is about ${distance}, or the bin size about ${fitting}.${andTurns}`,
    options: {
      sourceOrigin: about((distance * sourceOrigin.value) / sourceDetector.value),
      sourceDetector: distance,
      ...direction,
    },
    before: {},
    stated: true,
  };
}
