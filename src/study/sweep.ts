/** One setting over a range, for both sides. */
import { gradientOperator } from '../core/operators/gradient.ts';
import { imagePicture, type Picture } from '../core/picture.ts';
import { extent } from '../core/vector.ts';
import { parseExperiment, type Experiment } from '../experiment/experiment.ts';
import { Reconstructor } from '../reconstruction/reconstructor.ts';
import type { Status } from '../reconstruction/run.ts';
import { solve } from '../reconstruction/solve.ts';
import { resample } from '../scan/resample.ts';
import type { ScanBuilder } from './scanBuilder.ts';
import { sweepValues, withSwept, type SweepPlan } from './sweepPlan.ts';

export interface SweepPoint {
  value: number;
  /** The phantom's largest value. An emitting one grows with its counts. */
  peak?: number;
  sides: {
    status: Status;
    thumbnail: Picture;
    error?: number;
    /** The axes of the L-curve: ‖Rx − z‖/‖z‖ and Σ|∇x|. */
    residual: number;
    variation: number;
  }[];
}

const THUMBNAIL_SIDE = 128;

export async function* sweep(
  experiment: Experiment,
  plan: SweepPlan,
  builder: ScanBuilder,
): AsyncGenerator<SweepPoint> {
  const cases = sweepValues(plan).map((value) => ({
    value,
    ...parseExperiment(withSwept(experiment, plan.parameter, value), 'Sweep'),
  }));
  const reconstructors = [new Reconstructor(), new Reconstructor()];
  for (const { value, source, model, weights, sides } of cases) {
    const prepared = await builder.build(source);
    const { truth } = prepared.scan;
    const point: SweepPoint = { value, peak: truth && extent(truth)[1], sides: [] };
    for (const [i, side] of sides.entries()) {
      const { image, status, last } = await solve(
        reconstructors[i],
        prepared,
        { model, weights, side },
        {
          warm: side.steps === 'auto',
        },
      );
      const picture = imagePicture(prepared.scan.geometry, image);
      point.sides.push({
        status,
        thumbnail: thumbnailOf(picture),
        error: last.error,
        residual: last.residual,
        variation: totalVariation(picture),
      });
    }
    yield point;
  }
}

function thumbnailOf(picture: Picture): Picture {
  const shrink = Math.min(1, THUMBNAIL_SIDE / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((side) => Math.ceil(side * shrink));
  return { width, height, values: resample(picture.values, picture, { width, height }) };
}

function totalVariation({ width, height, values }: Picture): number {
  const gradient = new Float32Array(2 * values.length);
  gradientOperator(width, height).forward(values, gradient);
  return values.reduce(
    (sum, _, i) => sum + Math.hypot(gradient[i], gradient[values.length + i]),
    0,
  );
}
