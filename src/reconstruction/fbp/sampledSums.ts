/** The residual and the objective of a large image, from some of the views and some of the rows. */
import { singleUseProjector } from '../../backends/wasm/projector.ts';
import { huber } from '../../core/functionals/huber.ts';
import { workOf, type Geometry } from '../../core/geometry.ts';
import { DATA_TERMS } from '../../core/models/dataTerms/table.ts';
import { applyForward } from '../../core/operators/operator.ts';
import type { Measurements } from '../../core/scan.ts';
import { addScaled, distance, dot, maskedNorm } from '../../core/vector.ts';
import { sortedViews } from '../../scan/prepare/plane.ts';
import type { Task } from '../methods/method.ts';

/** The projection may cost this much, as `workOf` counts, but has no fewer views than this. */
const [MOST_WORK, FEWEST_VIEWS] = [1e8, 16];
const MOST_ROWS = 256;

function viewsToProject(geometry: Geometry): number {
  const views = geometry.anglesDeg.length;
  return Math.max(FEWEST_VIEWS, Math.floor((views * MOST_WORK) / workOf(geometry)));
}

export function isSampled(geometry: Geometry): boolean {
  return viewsToProject(geometry) < geometry.anglesDeg.length;
}

export function sampledSums(image: Float32Array, geometry: Geometry, task: Task) {
  const { truth } = task.data;
  return {
    ...dataSums(image, geometry, task),
    huber: penalty(image, geometry, task),
    image: dot(image, image),
    error: truth ? distance(image, truth) ** 2 : 0,
  };
}

/** The middle of each of at most `wanted` equal parts of the indices below `count`. */
function middles(count: number, wanted: number): number[] {
  const length = Math.min(count, wanted);
  return Array.from({ length }, (_, part) => Math.floor(((part + 0.5) * count) / length));
}

function dataSums(image: Float32Array, geometry: Geometry, { data, model, weights }: Task) {
  const { anglesDeg, bins } = geometry;
  const { mask } = data;
  const counted = sortedViews(anglesDeg).filter(
    (view) => mask?.subarray(view * bins, (view + 1) * bins).includes(1) ?? true,
  );
  const views = middles(counted.length, viewsToProject(geometry)).map((i) => counted[i]);
  if (views.length === 0) return { misfit: 0 };
  const some = viewsOf(data, views, bins);
  const fewer = { ...geometry, anglesDeg: views.map((view) => anglesDeg[view]) };
  const projected = applyForward(singleUseProjector(fewer, model.projector), image);
  const share = views.length / counted.length;
  const misfit = maskedNorm(addScaled(projected.slice(), -1, some.sinogram), some.mask) ** 2;

  const termOf = (part: Measurements) =>
    DATA_TERMS[model.dataTerm].functional(part, weights.dataWeight);
  const term = termOf(some);
  if (term.quadratic) return { misfit: misfit / share };
  // A term's least value needs no projection, and can be far larger than what the image adds.
  const excess = term.value(projected) - term.value(some.sinogram);
  return { misfit: misfit / share, dataTerm: termOf(data).value(data.sinogram) + excess / share };
}

function viewsOf({ sinogram, mask, rayWeights }: Measurements, views: number[], bins: number) {
  function picked<Values extends Float32Array | Uint8Array>(all: Values): Values {
    const some = all.slice(0, views.length * bins) as Values;
    views.forEach((view, i) => some.set(all.subarray(view * bins, (view + 1) * bins), i * bins));
    return some;
  }
  return {
    sinogram: picked(sinogram),
    mask: mask && picked(mask),
    rayWeights: rayWeights && picked(rayWeights),
  };
}

/** TV's, whatever the regulariser: with its slopes at zero TGV is TV. */
function penalty(image: Float32Array, { width, height }: Geometry, { weights }: Task): number {
  const ofRow = huber(weights.lambda, weights.epsilon, width);
  const gradient = new Float32Array(2 * width);
  const rows = middles(height, MOST_ROWS);
  let sum = 0;
  for (const row of rows) {
    const below = row + 1 < height ? width : 0;
    for (let column = 0, i = row * width; column < width; column++, i++) {
      gradient[column] = column + 1 < width ? image[i + 1] - image[i] : 0;
      gradient[width + column] = image[i + below] - image[i];
    }
    sum += ofRow.value(gradient);
  }
  return (sum * height) / rows.length;
}
