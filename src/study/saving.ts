/** What a mismatch saves in time to the solution, on this machine. */
import { total } from '../core/vector.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import type { PreparedScan } from '../reconstruction/preparedScan.ts';
import { Reconstructor } from '../reconstruction/reconstructor.ts';
import type { Resources } from '../reconstruction/scannerSystem.ts';
import { withExactAdjoint } from '../reconstruction/assess/exactTwin.ts';
import { withFineTolerance, type RunSettings } from '../reconstruction/settings.ts';

/** A share of the exact run's time; negative if the mismatch costs more. */
export interface Share {
  mean: number;
  /** Half the width of the interval that the true value lies in. */
  spread: number;
}

export interface Saving {
  iterations: { exact: number; own: number };
  perIteration: Share;
  /** Absent unless both runs reached their solution. */
  toSolution?: Share;
  races: number;
}

const WARM_UP = 30;
const RACES = { least: 4, most: 8, seconds: 3 };
/** Student's t for 99%, by the number of races from the least on. */
const STUDENT = [5.84, 4.6, 4.03, 3.71, 3.5];
/** Compiled code and memory layout stay the same through all races, and differ this much between loads. */
const LEAST_SPREAD = 0.03;

export const isClaimed = ({ mean, spread }: Share) => Math.abs(mean) > spread;

/** Races the run against the same with the exact adjoint, from the start, several times. */
export async function measureSaving(
  prepared: PreparedScan<AnyGeometry>,
  settings: RunSettings,
  resources: Resources = {},
): Promise<Saving> {
  const fine = { ...settings, side: withFineTolerance(settings.side) };
  const rivals = [withExactAdjoint(fine), fine];
  const ratios: number[] = [];
  // The first race lets the code be compiled, and is not counted.
  await race(prepared, rivals, resources, WARM_UP);
  for (let spent = 0; ;) {
    const flipped = ratios.length % 2 === 1;
    const ends = await race(prepared, flipped ? rivals.toReversed() : rivals, resources);
    const [exact, own] = flipped ? ends.toReversed() : ends;
    ratios.push(own.seconds / exact.seconds);
    spent += own.seconds + exact.seconds;
    if (ratios.length < (spent < RACES.seconds ? RACES.most : RACES.least)) continue;
    return {
      iterations: { exact: exact.iterations, own: own.iterations },
      perIteration: shareOf(ratios.map((ratio) => (ratio * exact.iterations) / own.iterations)),
      toSolution: exact.solved && own.solved ? shareOf(ratios) : undefined,
      races: ratios.length,
    };
  }
}

/** The runs take turns on one thread, so whatever else the machine is doing slows them alike. */
async function race(
  prepared: PreparedScan<AnyGeometry>,
  rivals: RunSettings[],
  resources: Resources,
  most = Infinity,
) {
  const reconstructors = rivals.map(() => new Reconstructor(() => resources));
  try {
    const runs = [];
    for (const [i, rival] of rivals.entries())
      runs.push(await reconstructors[i].start(prepared, rival));
    for (let turn = 0; turn < most && runs.some((run) => run.isRunning()); turn++) {
      for (const run of runs) if (run.isRunning()) await run.step();
    }
    return runs.map(({ progress, status, method }) => ({
      seconds: progress?.seconds ?? 0,
      iterations: progress?.iteration ?? 0,
      // A method that is regularised by stopping early has its solution at its limit.
      solved: status === 'converged' || (status === 'limit' && !method.variational),
    }));
  } finally {
    for (const reconstructor of reconstructors) reconstructor.dispose();
  }
}

/** From ratios of the mismatched run's time to the exact run's. */
export function shareOf(ratios: number[]): Share {
  const count = ratios.length;
  const mean = total(ratios) / count;
  const variance = total(ratios.map((ratio) => (ratio - mean) ** 2)) / (count - 1);
  const spread = STUDENT[count - RACES.least] * Math.sqrt(variance / count);
  return { mean: 1 - mean, spread: Math.hypot(spread, LEAST_SPREAD * mean) };
}
