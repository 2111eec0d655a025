import { DEFAULT_SIDE, DEFAULT_WEIGHTS, type Side } from '../reconstruction/settings.ts';
import { DEFAULT_EXPERIMENT, DEFAULT_SIMULATION } from './defaults.ts';
import type { Experiment, Simulation } from './experiment.ts';

export interface Preset {
  name: string;
  /** What to look at. */
  note: string;
  experiment: Experiment;
}

/** The exact adjoint on the left and the line backprojector on the right. */
function pair(
  scan: Partial<Simulation>,
  weights: Partial<Experiment['weights']> = {},
  both: Partial<Side> = {},
  right: Partial<Side> = {},
): Experiment {
  return {
    ...DEFAULT_EXPERIMENT,
    source: { ...DEFAULT_SIMULATION, ...scan },
    weights: { ...DEFAULT_WEIGHTS, ...weights },
    sides: [
      { ...DEFAULT_SIDE, ...both },
      { ...DEFAULT_SIDE, backprojector: 'line', ...both, ...right },
    ],
  };
}

function modelled(model: Partial<Experiment['model']>, experiment: Experiment): Experiment {
  return { ...experiment, model: { ...experiment.model, ...model } };
}

/** The weights of the paper's CT experiment, apart from λ₁. */
export const PAPER_WEIGHTS = {
  ...DEFAULT_WEIGHTS,
  dataWeight: 1,
  ridge: 0.01,
  epsilon: 0.01,
  nonnegative: false,
};

/** The studio opens on the first. */
export const PRESETS: readonly Preset[] = [
  {
    name: 'Paper’s case, σ = 0.15',
    note: 'The first screen: the paper’s scan, with its “15% noise” read as 15% of the phantom’s peak.',
    experiment: pair({}),
  },
  {
    name: 'Paper’s case, 15% of the norm',
    note: 'The same with noise of 15% of the sinogram’s norm, which is over 50 times more and needs a far larger λ.',
    experiment: pair({ noise: 'relative', percent: 15 }, { nonnegative: true }),
  },
  {
    name: 'Paper’s weights, λ = 1.2',
    note: 'Every weight is fixed as in the paper. The mismatched image happens to be nearer the phantom, but its objective is higher.',
    experiment: pair({}, { ...PAPER_WEIGHTS, lambda: 1.2 }),
  },
  {
    name: 'Guaranteed to converge',
    note: 'Fine bins shrink the mismatch and a large λ₂ outweighs it, so the theorem applies and its steps are used. Under Convergence, see the residual fall along a straight line, and under Verdict the distance stay below its bound.',
    experiment: pair(
      { size: 128, views: 90, bins: 512 },
      { lambda: 2, ridge: 60, epsilon: 0.005, nonnegative: true },
      { steps: 'theorem' },
    ),
  },
  {
    name: 'Diverging mismatch',
    note: 'Bins two pixels wide let the line backprojector skip pixels that the strips cover. Watch the right run follow the left one at first and then blow up, with the same steps.',
    experiment: pair(
      { size: 64, views: 60, bins: 32, noise: 'relative', percent: 1 },
      { ...PAPER_WEIGHTS, lambda: 0.3 },
      { steps: 'scalar', iterations: 2000 },
    ),
  },
  {
    name: 'Exaggerated mismatch',
    note: 'The right run backprojects with three times the line’s error. Under Settings › Projector pair, drag the mismatch: at 0 the runs agree, from 6 the steps must back off, and at 20 the run diverges all the same.',
    experiment: pair({ size: 128, bins: 128 }, {}, {}, { blend: 3 }),
  },
  {
    name: 'Corrected mismatch',
    note: 'The right run uses the exact adjoint once in 25 iterations, to correct the line backprojector. Watch the difference vanish and the duality gap close; this is observed, not proved.',
    experiment: pair(
      { size: 128, views: 20, bins: 128 },
      {},
      { tolerance: 2e-5 },
      { correctEvery: 25 },
    ),
  },
  {
    name: 'Mismatch that pays, fan',
    note: 'In a fan, the distance-driven backprojector costs under half of the strip’s adjoint. The right run uses it with the correction, and reaches the same image sooner: compare the two times.',
    experiment: pair(
      { beam: 'fan', size: 256, views: 61, rangeDeg: 360, bins: 256 },
      {},
      {},
      { backprojector: 'distance', correctEvery: 'auto' },
    ),
  },
  {
    name: 'Cone beam',
    note: 'TV makes a 64³ head from 31 noisy views; compare FDK. With these bins, finer than the voxels, the voxel-driven run ends 7% from the exact one. Under Settings › Geometry, take 64 bins, and it is 2%.',
    experiment: pair(
      {
        beam: 'cone',
        size: 64,
        views: 31,
        rangeDeg: 360,
        bins: 96,
        sinogram: 'analytic',
        sigma: 0.5,
      },
      { nonnegative: true },
      {},
      { backprojector: 'pixel' },
    ),
  },
  {
    name: 'Low dose, weighted',
    note: 'Few photons get through the middle, so those rays are the noisiest, and the weights trust them least. Under Settings › Model, choose least squares and watch the error rise.',
    experiment: modelled(
      { dataTerm: 'weighted' },
      pair(
        { phantom: 'slopes', size: 128, views: 120, bins: 128, noise: 'poisson', photons: 3000 },
        { nonnegative: true },
      ),
    ),
  },
  {
    name: 'Emission counts, Poisson',
    note: 'The object emits, as in PET, and a bin counts at most about 300 photons. The Poisson term is their likelihood. Under Settings › Model, choose least squares and watch the error rise.',
    experiment: modelled(
      { dataTerm: 'poisson' },
      pair(
        { size: 128, views: 60, bins: 128, noise: 'emission', photons: 300 },
        { nonnegative: true },
      ),
    ),
  },
  {
    name: 'Slopes, TGV',
    note: 'Under a strong λ, TV turns ramps into stairs; TGV keeps both ramps and edges. Under Settings › Model, switch between the two, and watch the images or the Profile.',
    experiment: modelled(
      { regulariser: 'tgv' },
      pair(
        { phantom: 'slopes', size: 160, views: 60, bins: 160, noise: 'relative', percent: 1 },
        { lambda: 5, tgvRatio: 5, nonnegative: true },
      ),
    ),
  },
];
