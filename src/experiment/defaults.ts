/**
 * Version 1 links record only what differs from these values, so they are frozen. To open the
 * studio on something else, change the first preset.
 */
import type { WeightSettings } from '../core/solvers/tv/autoWeights.ts';
import type { Experiment, Side, Simulation } from './experiment.ts';

export const DEFAULT_SIMULATION: Simulation = {
  kind: 'simulated',
  phantom: 'shepp-logan',
  size: 400,
  views: 40,
  rangeDeg: 180,
  order: 'equispaced',
  bins: 400,
  span: 1,
  beam: 'parallel',
  sourceDistance: 2,
  sinogram: 'strip',
  noise: 'sigma',
  sigma: 0.15,
  percent: 5,
  photons: 10_000,
  seed: 1,
};

export const DEFAULT_WEIGHTS: WeightSettings = {
  lambda: 'auto',
  dataWeight: 1,
  ridge: 'auto',
  epsilon: 'auto',
  nonnegative: false,
};

export const DEFAULT_SIDE: Side = {
  method: 'tv',
  backprojector: 'exact',
  steps: 'auto',
  tau: 0.008,
  sigma: 0.008,
  correctEvery: 0,
  window: 'ram-lak',
  iterations: 'auto',
  tolerance: 3e-4,
};

export const DEFAULT_EXPERIMENT: Experiment = {
  version: 1,
  source: DEFAULT_SIMULATION,
  weights: DEFAULT_WEIGHTS,
  sides: [DEFAULT_SIDE, { ...DEFAULT_SIDE, backprojector: 'line' }],
};
