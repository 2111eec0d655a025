// Minimisers found without the product's solver, functionals or differences: the objectives are
// written out here from their formulas, and minimised by an accelerated projected gradient method.

/** The rows of an operator as lists of [column, value]. */
export function rowsOf(operator) {
  const rows = Array.from({ length: operator.rows }, () => []);
  const [unit, column] = [new Float64Array(operator.columns), new Float64Array(operator.rows)];
  for (let j = 0; j < operator.columns; j++) {
    unit.fill(0)[j] = 1;
    operator.forward(unit, column);
    column.forEach((value, i) => value !== 0 && rows[i].push([j, value]));
  }
  return rows;
}

function times(row, x) {
  let sum = 0;
  for (let k = 0; k < row.length; k++) sum += row[k][1] * x[row[k][0]];
  return sum;
}

function spread(row, factor, gradient) {
  for (let k = 0; k < row.length; k++) gradient[row[k][0]] += factor * row[k][1];
}

/** Each gives the value and the derivative of one ray's term. */
const RAY_TERMS = {
  'least-squares': (u, z) => [(u - z) ** 2 / 2, u - z],
  weighted: (u, z, w) => [(w * (u - z) ** 2) / 2, w * (u - z)],
  poisson: (u, z) => (z === 0 ? [u, 1] : [u > 0 ? u - z * Math.log(u) : Infinity, 1 - z / u]),
};

/** For each pixel, the rows of the vectors whose lengths the regulariser adds up. */
function regulariserGroups(shape, regulariser, alpha) {
  const n = shape.reduce((a, b) => a * b);
  const axes = shape.map((_, k) => ({
    side: shape.at(-1 - k),
    stride: shape.slice(shape.length - k).reduce((a, b) => a * b, 1),
  }));
  return Array.from({ length: n }, (_, i) => {
    const hasNext = (a) => Math.floor(i / axes[a].stride) % axes[a].side < axes[a].side - 1;
    const step = (channel, a, factor = 1) =>
      hasNext(a)
        ? [
            [channel * n + i + axes[a].stride, factor],
            [channel * n + i, -factor],
          ]
        : [];
    if (regulariser === 'tv') return [axes.map((_, a) => step(0, a))];
    const first = axes.map((_, a) =>
      hasNext(a) ? [...step(0, a), [(1 + a) * n + i, -1 / alpha]] : [],
    );
    const second = axes.flatMap((_, a) =>
      axes.map((_, b) => [...step(1 + a, b, 0.5), ...step(1 + b, a, 0.5)]),
    );
    return [first, second];
  }).flat();
}

/** Needs ε > 0 and λ₂ > 0, which make the objective smooth and its minimiser unique. */
export function independentMinimiser({ sinogram, mask, rayWeights }, operator, shape, settings) {
  const { dataTerm = 'least-squares', regulariser = 'tv', tgvRatio } = settings;
  const { dataWeight, lambda, ridge, epsilon, nonnegative } = settings;
  const rays = rowsOf(operator);
  const groups = regulariserGroups(shape, regulariser, tgvRatio);
  const n = operator.columns;

  function evaluate(x) {
    const gradient = x.map((value) => ridge * value);
    let value = x.reduce((sum, entry) => sum + (ridge * entry * entry) / 2, 0);
    rays.forEach((row, i) => {
      if (mask && !mask[i]) return;
      const [term, slope] = RAY_TERMS[dataTerm](times(row, x), sinogram[i], rayWeights?.[i]);
      value += dataWeight * term;
      spread(row, dataWeight * slope, gradient);
    });
    for (const rows of groups) {
      const parts = rows.map((row) => times(row, x));
      const g = Math.sqrt(parts.reduce((sum, part) => sum + part * part, 0));
      const soft = g <= lambda * epsilon;
      value += soft ? (g * g) / (2 * epsilon) : lambda * g - (epsilon * lambda ** 2) / 2;
      rows.forEach((row, k) => spread(row, parts[k] * (soft ? 1 / epsilon : lambda / g), gradient));
    }
    return { value, gradient };
  }

  let x = new Float64Array(n * (regulariser === 'tgv' ? 1 + shape.length : 1)).fill(1, 0, n);
  let [ahead, momentum, step, best] = [x, 0, 1, evaluate(x).value];
  for (let iteration = 0; iteration < 20_000; iteration++) {
    const { value, gradient } = evaluate(ahead);
    let [next, reached] = [x, Infinity];
    for (step *= 1.1; value < Infinity; step /= 2) {
      next = ahead.map((entry, i) =>
        Math.max(nonnegative && i < n ? 0 : -Infinity, entry - step * gradient[i]),
      );
      const model = next.reduce(
        (sum, entry, i) =>
          sum + (entry - ahead[i]) * (gradient[i] + (entry - ahead[i]) / (2 * step)),
        value,
      );
      reached = evaluate(next).value;
      if (reached <= model + 1e-13 * Math.abs(value)) break;
    }
    if (reached < best) {
      const share = momentum / (momentum++ + 3);
      ahead = next.map((entry, i) => entry + share * (entry - x[i]));
      [x, best] = [next, reached];
    } else if (momentum > 0) [ahead, momentum] = [x, 0];
    else return { image: x.subarray(0, n), objective: best };
  }
  throw new Error('The independent minimiser did not settle.');
}
