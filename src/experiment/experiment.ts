/**
 * The one value that describes what the studio computes. Users keep it in links, JSON files and
 * exported PNGs, so every version must open for ever: a change of form or meaning takes a new version
 * and a migration in `parseExperiment`.
 */
import * as v from 'valibot';
import { InputError, messageOf, quote } from '../core/errors.ts';

import { LIMITS } from '../core/limits.ts';

import { PHANTOMS } from '../core/phantoms/phantoms.ts';
import { sideSchema, weightsSchema } from '../reconstruction/settings.ts';
import { modelSchema } from '../core/models/model.ts';
import { flag, integerIn, numberIn, oneOf, validate } from '../core/validate.ts';
import { scanOptionsSchema } from '../scan/options.ts';
import { checkMatrices } from './checkMatrices.ts';
import { coneFault, simulatesCone } from './cone.ts';

export const VERSION = 2;
export const SIMULATED_BEAMS = ['parallel', 'fan', 'cone'] as const;
export const NOISE_KINDS = ['sigma', 'relative', 'poisson', 'emission'] as const;

/** Files stay with the user; an experiment only names them. */
const fileReference = v.strictObject({
  name: v.string(),
  size: integerIn(0, Number.MAX_SAFE_INTEGER),
  /** Where it lies among the others, with `/` between the names. */
  folder: v.optional(
    v.pipe(
      v.string(),
      v.check(
        (path) => !/^[\\/]|(^|[\\/])\.\.([\\/]|$)/.test(path),
        'must be a relative path without “..”',
      ),
    ),
  ),
});

export const SIMULATION_BOUNDS = {
  size: { min: 8, max: 4096, whole: true },
  views: { min: 1, max: 10_000, whole: true },
  rangeDeg: { min: 1, max: 360 },
  bins: { min: 4, max: LIMITS.bins / 2, whole: true },
  span: { min: 0.25, max: 4 },
  sourceDistance: { min: 1, max: 100 },
  sigma: { min: 0, max: 1000 },
  percent: { min: 0, max: 100 },
  photons: { min: 1, max: 1e12 },
  seed: { min: 0, max: 2 ** 32 - 1, whole: true },
};

function bounded(name: keyof typeof SIMULATION_BOUNDS): v.GenericSchema<number> {
  const bounds = SIMULATION_BOUNDS[name];
  return ('whole' in bounds ? integerIn : numberIn)(bounds.min, bounds.max);
}

/** The user's own projector pair, in the place of the built-in projectors. */
const matricesSchema = v.strictObject({
  /** A */
  forward: fileReference,
  /** V or V* */
  back: fileReference,
  geometry: fileReference,
  /** Whether a square `back` holds V*; any other tells by its shape. Absent: whichever is nearer A. */
  transposed: v.optional(flag),
});

const simulationSchema = v.strictObject({
  kind: v.literal('simulated'),
  phantom: v.lazy((input) => (typeof input === 'object' ? fileReference : oneOf(PHANTOMS))),
  size: bounded('size'),
  views: bounded('views'),
  rangeDeg: bounded('rangeDeg'),
  order: oneOf(['equispaced', 'golden']),
  bins: bounded('bins'),
  /** The detector's width at the axis, in image widths. */
  span: bounded('span'),
  /** A cone scans a cube of `size` voxels a side, on a square detector of `bins` pixels a side. */
  beam: oneOf(SIMULATED_BEAMS),
  /** From a point source to the axis, in image widths. The detector is as far again. */
  sourceDistance: bounded('sourceDistance'),
  sinogram: oneOf(['strip', 'analytic']),
  /** Which of the next three applies. For `emission`, `photons` is the mean count of the brightest ray. */
  noise: oneOf(NOISE_KINDS),
  sigma: bounded('sigma'),
  percent: bounded('percent'),
  photons: bounded('photons'),
  seed: bounded('seed'),
  /** Their geometry replaces the fields from `size` to `sourceDistance`, and their A the strip. */
  matrices: v.optional(matricesSchema),
});

const measurementSchema = v.strictObject({
  kind: v.literal('measured'),
  files: v.pipe(v.array(fileReference), v.minLength(1, 'must name at least one file')),
  options: scanOptionsSchema,
  /** The automatic weights come from the slice that shows the object. Absent: from this slice. */
  sharedWeights: v.optional(flag),
  matrices: v.optional(matricesSchema),
});

const schema = v.strictObject({
  // Version 2 only adds fields, and their defaults are what version 1 did.
  version: v.pipe(
    v.number(),
    v.transform((): number => VERSION),
  ),
  source: v.variant('kind', [simulationSchema, measurementSchema]),
  model: v.optional(modelSchema, {}),
  weights: weightsSchema,
  sides: v.strictTuple([sideSchema, sideSchema], 'must be a list of two runs'),
  /** Only the first side runs. */
  single: v.optional(v.literal(true, 'must be true or absent')),
});

export type Experiment = v.InferOutput<typeof schema>;
export type Source = Experiment['source'];
export type Simulation = v.InferOutput<typeof simulationSchema>;
export type Measurement = v.InferOutput<typeof measurementSchema>;
export type MatrixFiles = v.InferOutput<typeof matricesSchema>;
export type FileReference = v.InferOutput<typeof fileReference>;

export function parseExperiment(value: unknown, subject = 'Experiment'): Experiment {
  checkVersion(validate(v.looseObject({ version: v.unknown() }), value, subject).version, subject);
  const experiment = validate(schema, value, subject);
  const { source } = experiment;
  if (
    source.kind === 'simulated' &&
    source.sinogram === 'analytic' &&
    typeof source.phantom === 'object'
  ) {
    throw new InputError(
      `${subject}: “source.sinogram” cannot be analytic for a picture, which has no ellipses.`,
    );
  }
  const fault = source.kind === 'simulated' && simulatesCone(source) && coneFault(source);
  if (fault) throw new InputError(`${subject}: ${fault}`);
  checkMatrices(experiment, subject);
  return experiment;
}

export function checkVersion(version: unknown, subject: string): void {
  if (version === 1 || version === VERSION) return;
  throw new InputError(
    typeof version === 'number' && version > VERSION
      ? `${subject}: “version” is ${version}, but this release reads up to version ${VERSION}. Open it in a newer Adjoint Studio.`
      : `${subject}: “version” must be 1 or ${VERSION}, but is ${quote(version)}.`,
  );
}

export function experimentToJson(experiment: Experiment): string {
  return `${JSON.stringify(experiment, null, 2)}\n`;
}

export function experimentFromJson(text: string, subject = 'Experiment'): Experiment {
  return parseExperiment(parseJson(text, subject), subject);
}

export function parseJson(text: string, subject: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(
      `${subject} is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')}).`,
    );
  }
}

/** The sides that run. A single reconstruction keeps the right side's settings, but does not use them. */
export const activeSides = ({ single }: Pick<Experiment, 'single'>): (0 | 1)[] =>
  single ? [0] : [0, 1];

/** The user's files that the source needs. */
export function filesOf(source: Source): FileReference[] {
  const { matrices } = source;
  const pair = matrices ? [matrices.forward, matrices.back, matrices.geometry] : [];
  if (source.kind === 'measured') return [...pair, ...source.files];
  return typeof source.phantom === 'object' ? [...pair, source.phantom] : pair;
}
