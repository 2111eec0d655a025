import { checkLength } from '../operators/operator.ts';
import type { Span } from '../space.ts';
import type { Vector } from '../vector.ts';

const WINDOW = 7;

/**
 * The mean structural similarity of Wang et al., with scikit-image's defaults: every whole 7 × 7
 * window, equal weights, sample covariances, K₁ = 0.01 and K₂ = 0.03. NaN if no window fits.
 * In a volume of several slices the windows are 7 × 7 × 7.
 */
export function ssim(
  image: Vector,
  truth: Vector,
  width: number,
  height: number,
  range: number,
  depth = 1,
): number {
  checkLength('The image', image, width * height * depth);
  checkLength('The truth', truth, width * height * depth);
  const slices = depth > 1 ? WINDOW : 1;
  if (width < WINDOW || height < WINDOW || depth < slices) return NaN;
  let total = 0;
  for (let top = 0; top + slices <= depth; top++)
    total += meanInSlab(image, truth, width, height, range, [top, top + slices]);
  return total / (depth - slices + 1);
}

/** Over the windows that span these slices. */
function meanInSlab(
  image: Vector,
  truth: Vector,
  width: number,
  height: number,
  range: number,
  [first, end]: Span,
): number {
  const count = WINDOW * WINDOW * (end - first);
  const [c1, c2] = [(0.01 * range) ** 2, (0.03 * range) ** 2];

  // For each column, the sums of a, b, a² + b² and ab over the window's rows.
  const columns = new Float64Array(4 * width);
  function addRow(row: number, sign: number): void {
    for (let slice = first; slice < end; slice++) {
      for (let column = 0, i = (slice * height + row) * width; column < width; column++, i++) {
        columns[4 * column] += sign * image[i];
        columns[4 * column + 1] += sign * truth[i];
        columns[4 * column + 2] += sign * (image[i] * image[i] + truth[i] * truth[i]);
        columns[4 * column + 3] += sign * image[i] * truth[i];
      }
    }
  }

  let total = 0;
  for (let row = 0; row < height; row++) {
    addRow(row, 1);
    if (row < WINDOW - 1) continue;
    let [a, b, squares, products] = [0, 0, 0, 0];
    for (let column = 0; column < width; column++) {
      a += columns[4 * column];
      b += columns[4 * column + 1];
      squares += columns[4 * column + 2];
      products += columns[4 * column + 3];
      if (column < WINDOW - 1) continue;
      const meanProduct = (a * b) / (count * count);
      const meanSquares = (a * a + b * b) / (count * count);
      const covariance = (products - count * meanProduct) / (count - 1);
      const variances = (squares - count * meanSquares) / (count - 1);
      total +=
        ((2 * meanProduct + c1) * (2 * covariance + c2)) / ((meanSquares + c1) * (variances + c2));
      const leaving = 4 * (column - WINDOW + 1);
      a -= columns[leaving];
      b -= columns[leaving + 1];
      squares -= columns[leaving + 2];
      products -= columns[leaving + 3];
    }
    addRow(row - WINDOW + 1, -1);
  }
  return total / ((width - WINDOW + 1) * (height - WINDOW + 1));
}
