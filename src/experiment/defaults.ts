/**
 * Links record only what differs from these values, so they are frozen. To open the
 * studio on something else, change the first preset.
 */
import { DEFAULT_MODEL } from '../core/models/model.ts';
import { DEFAULT_SIDE, DEFAULT_WEIGHTS } from '../reconstruction/settings.ts';
import { VERSION, type Experiment, type Simulation } from './experiment.ts';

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

export const DEFAULT_EXPERIMENT: Experiment = {
  version: VERSION,
  source: DEFAULT_SIMULATION,
  model: DEFAULT_MODEL,
  weights: DEFAULT_WEIGHTS,
  sides: [DEFAULT_SIDE, { ...DEFAULT_SIDE, backprojector: 'line' }],
};
