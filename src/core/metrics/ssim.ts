import { checkLength } from '../operators/operator.ts';
import type { Vector } from '../vector.ts';

const WINDOW = 7;

/**
 * The mean structural similarity of Wang et al., with scikit-image's defaults: every whole 7 × 7
 * window, equal weights, sample covariances, K₁ = 0.01 and K₂ = 0.03. NaN if no window fits.
 */
export function ssim(
  image: Vector,
  truth: Vector,
  width: number,
  height: number,
  range: number,
): number {
  checkLength('The image', image, width * height);
  checkLength('The truth', truth, width * height);
  if (width < WINDOW || height < WINDOW) return NaN;
  const count = WINDOW * WINDOW;
  const [c1, c2] = [(0.01 * range) ** 2, (0.03 * range) ** 2];

  // For each column, the sums of a, b, a² + b² and ab over the window's rows.
  const columns = new Float64Array(4 * width);
  function addRow(row: number, sign: number): void {
    for (let column = 0, i = row * width; column < width; column++, i++) {
      columns[4 * column] += sign * image[i];
      columns[4 * column + 1] += sign * truth[i];
      columns[4 * column + 2] += sign * (image[i] * image[i] + truth[i] * truth[i]);
      columns[4 * column + 3] += sign * image[i] * truth[i];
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
