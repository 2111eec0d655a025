/** One setting over a range, for each side that runs. */
import { gradientOf } from '../core/operators/gradient.ts';
import type { Picture } from '../core/picture.ts';
import type { Shape } from '../core/space.ts';
import { extent } from '../core/vector.ts';
import { imageCut, USUAL_CUT } from '../core/volume/cut.ts';
import { shapeOf } from '../core/volume/geometry.ts';
import type { Experiment } from '../experiment/experiment.ts';
import type { Status } from '../reconstruction/run.ts';
import { resample } from '../scan/resample.ts';
import type { ScanBuilder } from './scanBuilder.ts';
import { sweepCases, type SweepCase, type SweepPlan } from './sweepPlan.ts';
import { createCaseSolver } from './sweepSolver.ts';

export interface SweepPoint extends SweepCase {
  /** The phantom's largest value. An emitting one grows with its counts. */
  peak?: number;
  /** Between the two images, as a share of the reference side's. A single run has none. */
  distance?: number;
  sides: {
    status: Status;
    /** Of a volume, one axial slice. */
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
  const base =
    plan.parameter === 'binning' ? await withPixelsKept(experiment, builder) : experiment;
  const solver = createCaseSolver(builder);
  for (const one of sweepCases(base, plan)) {
    const { scan, runs, distance } = await solver.solve(one.experiment, { warm: true });
    const sides = runs.map(({ run, image, curve }) => {
      const { error, residual } = curve[curve.length - 1];
      const thumbnail = thumbnailOf(imageCut(scan.geometry, image, USUAL_CUT));
      const variation = totalVariation(image, shapeOf(scan.geometry));
      return { status: run.status, thumbnail, error, residual, variation };
    });
    yield { ...one, peak: scan.truth && extent(scan.truth)[1], distance, sides };
  }
}

/** A measured scan's pixels follow its bins unless told otherwise, and the mismatch would then not change. */
async function withPixelsKept(experiment: Experiment, builder: ScanBuilder): Promise<Experiment> {
  const { source } = experiment;
  if (source.kind !== 'measured' || source.options.size) return experiment;
  const { width, binSize } = (await builder.build(source)).scan.geometry;
  const { pixelSize, binning = 1 } = source.options;
  // The width of a column may have been inferred from that of a pixel.
  const kept = { size: width, ...(pixelSize && { binSize: binSize / binning }) };
  return { ...experiment, source: { ...source, options: { ...source.options, ...kept } } };
}

function thumbnailOf(picture: Picture): Picture {
  const shrink = Math.min(1, THUMBNAIL_SIDE / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((side) => Math.ceil(side * shrink));
  return { width, height, values: resample(picture.values, picture, { width, height }) };
}

function totalVariation(values: Float32Array, shape: Shape): number {
  const { length } = values;
  const gradient = new Float32Array(shape.length * length);
  gradientOf(shape).forward(values, gradient);
  // An image has no third component.
  const size = (i: number) =>
    Math.hypot(gradient[i], gradient[length + i], gradient[2 * length + i] ?? 0);
  return values.reduce((sum, _, i) => sum + size(i), 0);
}
