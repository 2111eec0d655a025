import { leastSquaresTerm } from './leastSquares.ts';
import { poissonTerm } from './poisson.ts';
import { weightedTerm } from './weighted.ts';

export const DATA_TERMS = {
  'least-squares': leastSquaresTerm,
  weighted: weightedTerm,
  poisson: poissonTerm,
};

export type DataTermName = keyof typeof DATA_TERMS;
export const DATA_TERM_NAMES = Object.keys(DATA_TERMS) as DataTermName[];
