/**
 * The steps of core/models/engine.ts other than the projections. The TV dual p has two layers,
 * like the gradient: the step to the right, then the step down.
 *
 * WebGPU evaluates both sides of `?:`, so a guarded read may still happen. Reads outside a grid
 * are harmless there, as long as their value is not used.
 */
const CELL = `
  const row = this.thread.y;
  const column = this.thread.x;`;

const gradientOf = (image: string) => `
  const right = column + 1 < width ? ${image}[row][column + 1] - ${image}[row][column] : 0;
  const down = row + 1 < height ? ${image}[row + 1][column] - ${image}[row][column] : 0;`;

/** x̃, where shrink = 1/(1 + τλ₂). */
export const PRIMAL_STEP = `${CELL}
  const fromTv =
    (column > 0 ? p[0][row][column - 1] : 0) - (column + 1 < width ? p[0][row][column] : 0) +
    (row > 0 ? p[1][row - 1][column] : 0) - (row + 1 < height ? p[1][row][column] : 0);
  const descent = back[row][column] + correction[row][column] + fromTv;
  const free = (x[row][column] - tau * descent) * shrink;
  return nonnegative > 0.5 && free < 0 ? 0 : free;`;

/** r */
export const RESIDUAL = `${CELL}
  const misfit = projected[row][column] - z[row][column];
  return mask[row][column] * (misfit - q[row][column] / dataWeight);`;

/** The next q for a scalar M, where gain = ρ·M. */
export const DATA_STEP = `${CELL}
  return q[row][column] + gain * r[row][column];`;

/** The next q where M is a filter along each view, and taps are those of ρ·M. */
export const FILTERED_DATA_STEP = `${CELL}
  let sum = 0;
  for (let bin = 0; bin < bins; bin++) {
    const apart = Math.abs(column - bin);
    sum += taps[0][apart] * r[row][bin];
  }
  return q[row][column] + mask[row][column] * sum;`;

/** p̃, where shrink = 1/(1 + σ_p·ε). */
export const TV_STEP = `${CELL}
  ${gradientOf('xBar')}
  const first = (p[0][row][column] + sigmaP * right) * shrink;
  const second = (p[1][row][column] + sigmaP * down) * shrink;
  const size = Math.sqrt(first * first + second * second);
  return (this.thread.z === 0 ? first : second) * (size > lambda ? lambda / size : 1);`;

/** A kernel whose row i holds, for each column, the sum of term i over all `rows`. */
function columnSums<Name extends string>(rows: string, terms: Record<Name, string>) {
  const loops = Object.values<string>(terms).map(
    (term, i) => `if (this.thread.y === ${i}) {
      for (let row = 0; row < ${rows}; row++) {${term}}
    }`,
  );
  const body = `const column = this.thread.x; let sum = 0; ${loops.join(' else ')} return sum;`;
  return { names: Object.keys(terms) as Name[], body };
}

export type ColumnSums<Name extends string> = ReturnType<typeof columnSums<Name>>;

const squares = (...values: string[]) =>
  values.map((value, i) => `const term${i} = ${value}; sum += term${i} * term${i};`).join('');

const AT = '[row][column]';

export const IMAGE_SUMS = columnSums('height', {
  // With m = min(g, λ₁ε), H(g) = m²/(2ε) + λ₁(g − m). Below, curve = 1/(2ε), or 0 for ε = 0.
  huber: `${gradientOf('xNew')}
    const size = Math.sqrt(right * right + down * down);
    const soft = Math.min(size, knee);
    sum += soft * soft * curve + lambda * (size - soft);`,
  image: squares(`xNew${AT}`),
  error: squares(`xNew${AT} - truth${AT}`),
  imageStep: squares(`xNew${AT} - x${AT}`),
  tvStep: squares(`pNew[0]${AT} - p[0]${AT}`, `pNew[1]${AT} - p[1]${AT}`),
  tvDual: squares(`pNew[0]${AT}`, `pNew[1]${AT}`),
});

export const SINOGRAM_SUMS = columnSums('views', {
  misfit: squares(`mask${AT} * (projected${AT} - z${AT})`),
  dataStep: squares(`r${AT}`),
});
