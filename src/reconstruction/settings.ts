/** What a reconstruction is asked to do: the model, its weights, and the method that solves it. */
import * as v from 'valibot';
import { FBP_WINDOWS } from '../core/fbp/fbp.ts';
import type { WeightSettings } from '../core/models/autoWeights.ts';

import { DEFAULT_MODEL, modelSchema, type Model } from '../core/models/model.ts';

import { STEP_RULES } from '../core/models/steps.ts';
import { BACKPROJECTORS } from '../core/operators/operator.ts';
import { flag, integerIn, numberIn, oneOf, orWord, validate } from '../core/validate.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import { METHOD_NAMES, METHODS } from './methods/table.ts';
import { FINE_TOLERANCE } from './stoppingRule.ts';

/** Squares and products of weights must stay inside float32. */
const LARGEST = 1e15;

export const TGV_RATIOS = { min: 0.01, max: 1000 };
export const BLENDS = { min: 0, max: 100 };

export const weightsSchema = v.strictObject({
  lambda: orWord(['auto', 'cv'], numberIn(0, LARGEST)),
  dataWeight: numberIn(1 / LARGEST, LARGEST),
  ridge: orWord(['auto'], numberIn(0, LARGEST)),
  epsilon: orWord(['auto'], numberIn(0, LARGEST)),
  tgvRatio: v.optional(orWord(['auto'], numberIn(TGV_RATIOS.min, TGV_RATIOS.max)), 'auto'),
  nonnegative: flag,
});

export const sideSchema = v.strictObject({
  method: oneOf(METHOD_NAMES),
  backprojector: oneOf([...BACKPROJECTORS, 'own']),
  /** t in V = R + t(S − R), with R the forward projector and S the backprojector named above. */
  blend: v.optional(numberIn(BLENDS.min, BLENDS.max), 1),
  steps: oneOf(STEP_RULES),
  /** For manual steps. */
  tau: numberIn(1 / LARGEST, LARGEST),
  sigma: numberIn(1 / LARGEST, LARGEST),
  /** Iterations between exact adjoints of the mismatch correction; 0 for none. */
  correctEvery: orWord(['auto'], integerIn(0, 1e6)),
  /** For FBP. */
  window: oneOf(FBP_WINDOWS),
  iterations: orWord(['auto'], integerIn(1, 1e7)),
  /** A fixed-point residual, or `auto`: until the image is about 0.5% from its limit. */
  tolerance: orWord(['auto'], numberIn(0, 1)),
});

/** How one side of the comparison solves the problem. */
export type Side = v.InferOutput<typeof sideSchema>;

export interface RunSettings {
  model: Model;
  weights: WeightSettings;
  side: Side;
}

/** The three groups as one flat object, in which whatever is left out has its default. */
export type ReconstructSettings = Partial<Model & WeightSettings & Side>;

// Links record only what differs from these two and from DEFAULT_MODEL, so they are frozen.
export const DEFAULT_WEIGHTS: WeightSettings = {
  lambda: 'auto',
  dataWeight: 1,
  ridge: 'auto',
  epsilon: 'auto',
  tgvRatio: 'auto',
  nonnegative: false,
};

export const DEFAULT_SIDE: Side = {
  method: 'tv',
  backprojector: 'exact',
  blend: 1,
  steps: 'auto',
  tau: 0.008,
  sigma: 0.008,
  correctEvery: 0,
  window: 'ram-lak',
  iterations: 'auto',
  tolerance: 3e-4,
};

/** The forward projector for a measured scan: in a fan, the faster one. */
export function measuredProjector(beam?: AnyGeometry['beam']): Model['projector'] {
  return beam === 'fan' ? 'distance' : DEFAULT_MODEL.projector;
}

/** Fills in and checks flat settings. Unlike in the paper's case, x ≥ 0 is on and the tolerance `auto`. */
export function splitSettings(settings: ReconstructSettings): RunSettings {
  const model: Record<string, unknown> = { ...DEFAULT_MODEL };
  const weights: Record<string, unknown> = { ...DEFAULT_WEIGHTS, nonnegative: true };
  const side: Record<string, unknown> = { ...DEFAULT_SIDE, tolerance: 'auto' };
  for (const [name, value] of Object.entries(settings)) {
    const group = [model, weights].find((fields) => Object.hasOwn(fields, name)) ?? side;
    if (value !== undefined) group[name] = value;
  }
  return {
    model: validate(modelSchema, model, 'Settings'),
    weights: validate(weightsSchema, weights, 'Settings'),
    side: validate(sideSchema, side, 'Settings'),
  };
}

/** For runs that are compared: they may differ by less than the tolerance `auto` leaves of each. */
export function withFineTolerance(side: Side): Side {
  return side.tolerance === 'auto' ? { ...side, tolerance: FINE_TOLERANCE } : side;
}

/**
 * Whether the side has an S other than R, so that its blend has an effect. A backprojector that is
 * named after the forward projector is its exact adjoint.
 */
export function canBlend({ method, backprojector }: Side, { projector }: Model): boolean {
  return !METHODS[method].direct && backprojector !== 'exact' && backprojector !== projector;
}

export function isMismatched(side: Side, model: Model): boolean {
  return canBlend(side, model) && side.blend !== 0;
}

export function isCorrected(side: Side, model: Model): boolean {
  return (
    Boolean(METHODS[side.method].variational) &&
    isMismatched(side, model) &&
    side.correctEvery !== 0
  );
}
