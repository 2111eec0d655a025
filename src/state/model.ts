/** Changes of the model, and of the data to suit it. */
import type { Model } from '../core/models/model.ts';
import type { Experiment } from '../experiment/experiment.ts';
import type { ScanOptions } from '../scan/options.ts';
import { editSimulation, setExperiment, useExperiment, type SideIndex } from './experiment.ts';

export type DataTerm = Model['dataTerm'];

/** Weights that were set for another data term are in other units, and become automatic again. */
export function withDataTerm(experiment: Experiment, dataTerm: DataTerm): Experiment {
  const { model, weights } = experiment;
  if (dataTerm === model.dataTerm) return experiment;
  const lambda = weights.lambda === 'cv' ? 'cv' : 'auto';
  return {
    ...experiment,
    model: { ...model, dataTerm },
    weights: { ...weights, lambda, ridge: 'auto', epsilon: 'auto' },
  };
}

export function setDataTerm(dataTerm: DataTerm): void {
  setExperiment(withDataTerm(useExperiment.getState(), dataTerm));
}

export function setRegulariser(regulariser: Model['regulariser']): void {
  const old = useExperiment.getState();
  setExperiment({ ...old, model: { ...old.model, regulariser } });
}

/** The data term that a scan is opened with. */
export function dataTermFor({ values, rayWeights }: ScanOptions): DataTerm {
  if (values === 'emission') return 'poisson';
  return rayWeights === undefined ? 'least-squares' : 'weighted';
}

/** Whether the side solves several times to choose λ, before it shows anything. */
export function crossValidates({ weights, sides }: Experiment, index: SideIndex): boolean {
  return weights.lambda === 'cv' && sides[index].method === 'tv';
}

export interface Remedy {
  problem: string;
  label: string;
  run(): void;
}

const REMEDIES = {
  emit: {
    problem: 'The Poisson term is for emission counts, and this scan has other noise.',
    label: 'Simulate emission counts',
    run: () => editSimulation({ noise: 'emission' }),
  },
  transmit: {
    problem: 'The weights come from counted photons, and this scan has Gaussian noise.',
    label: 'Simulate transmission counts',
    run: () => editSimulation({ noise: 'poisson' }),
  },
  likelihood: {
    problem: 'The weights are for photons that pass through, and these counts are emitted.',
    label: 'Use the Poisson term',
    run: () => setDataTerm('poisson'),
  },
  square: {
    problem: 'The Poisson term is for emission counts, and this scan was not opened as such.',
    label: 'Use least squares',
    run: () => setDataTerm('least-squares'),
  },
} satisfies Record<string, Remedy>;

/** What to do when the data term does not suit the data. */
export function remedyFor({ source, model: { dataTerm } }: Experiment): Remedy | undefined {
  const simulated = source.kind === 'simulated';
  const emission = (simulated ? source.noise : source.options.values) === 'emission';
  if (dataTerm === 'poisson' && !emission) return simulated ? REMEDIES.emit : REMEDIES.square;
  if (dataTerm !== 'weighted' || (!simulated && source.options.rayWeights)) return undefined;
  if (emission) return REMEDIES.likelihood;
  return simulated && source.noise !== 'poisson' ? REMEDIES.transmit : undefined;
}
