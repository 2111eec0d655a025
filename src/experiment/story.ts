/** The experiments behind the story's figures, and the stops of their sliders. */
import { DEFAULT_EXPERIMENT, DEFAULT_SIMULATION } from './defaults.ts';
import type { Experiment, Simulation } from './experiment.ts';

export interface Stops {
  values: readonly number[];
  initial: number;
}

const wholeNumbers = (count: number) => Array.from({ length: count }, (_, i) => i);

/** In degrees: one for each view of a full scan. */
export const SCAN_ANGLES: Stops = { values: wholeNumbers(180), initial: 120 };
/** In degrees. A square pixel looks the same again after a quarter turn. */
export const PIXEL_ANGLES: Stops = { values: wholeNumbers(91), initial: 30 };
export const VIEW_COUNTS: Stops = {
  values: [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 90, 128, 180],
  initial: 24,
};
export const LAMBDAS: Stops = {
  values: [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100],
  initial: 2,
};
export const MISMATCHES: Stops = {
  values: [0, 0.2, 0.5, 1, 1.5, 2, 3, 4, 5, 7, 10, 15, 30, 50],
  initial: 1,
};

const scanOf = (size: number, views: number, sigma: number): Simulation => ({
  ...DEFAULT_SIMULATION,
  size,
  bins: size,
  views,
  sigma,
});

export const cleanScan = (views: number) => scanOf(192, views, 0);

export const SPARSE_SCAN = scanOf(128, 30, 0.7);

export function tvExperiment(lambda: number): Experiment {
  const weights = { ...DEFAULT_EXPERIMENT.weights, lambda };
  return { ...DEFAULT_EXPERIMENT, source: SPARSE_SCAN, weights, single: true };
}

/** The exact adjoint on the left, and on the right its blend with the line backprojector. */
export function mismatchExperiment(blend: number): Experiment {
  const [exact, line] = DEFAULT_EXPERIMENT.sides;
  return { ...DEFAULT_EXPERIMENT, source: scanOf(96, 40, 0.2), sides: [exact, { ...line, blend }] };
}
