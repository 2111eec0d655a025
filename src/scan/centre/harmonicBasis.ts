import { norm, scale } from '../../core/vector.ts';

/** An orthonormal basis of some harmonics, sampled at the scan's angles. */
export class HarmonicBasis {
  private readonly vectors: Float64Array[] = [];
  private readonly anglesDeg: readonly number[];

  constructor(anglesDeg: readonly number[]) {
    this.anglesDeg = anglesDeg;
  }

  get size(): number {
    return this.vectors.length;
  }

  add(harmonic: number): void {
    const views = this.anglesDeg.length;
    const cos = new Float64Array(views);
    const sin = new Float64Array(views);
    for (let view = 0; view < views; view++) {
      const phase = harmonic * ((this.anglesDeg[view] * Math.PI) / 180);
      cos[view] = Math.cos(phase);
      sin[view] = Math.sin(phase);
    }
    this.extend(cos);
    this.extend(sin);
  }

  /** Subtracts, in place, the part of `vector` that the basis spans from its entry `first` on. */
  remove(vector: Float64Array, first = 0): Float64Array {
    for (let i = first; i < this.vectors.length; i++) removeAlong(vector, this.vectors[i]);
    return vector;
  }

  /** The products a·a, b·b and a·b that `remove` would leave. It changes neither vector. */
  productsLeft(a: Float64Array, b: Float64Array): { aa: number; bb: number; ab: number } {
    const left = { aa: product(a, a), bb: product(b, b), ab: product(a, b) };
    for (let i = 0; i < this.vectors.length; i++) {
      const alongA = product(a, this.vectors[i]);
      const alongB = product(b, this.vectors[i]);
      left.aa -= alongA * alongA;
      left.bb -= alongB * alongB;
      left.ab -= alongA * alongB;
    }
    return left;
  }

  private extend(vector: Float64Array): void {
    // Twice, because one pass of Gram-Schmidt leaves a nearly dependent vector skew.
    const length = norm(this.remove(this.remove(vector)));
    if (length > 1e-6) this.vectors.push(scale(vector, 1 / length));
  }
}

/** As `dot`, in four sums that need not wait for one another. */
function product(a: Float64Array, b: Float64Array): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = 0;
  for (const end = a.length - 3; i < end; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  for (; i < a.length; i++) first += a[i] * b[i];
  return first + second + third + fourth;
}

/**
 * The sum is taken in order: on a short arc rounding decides part of the basis, and with it the last
 * digits of the centre that a saved experiment finds.
 */
function removeAlong(vector: Float64Array, unit: Float64Array): void {
  let along = 0;
  for (let i = 0; i < vector.length; i++) along += vector[i] * unit[i];
  for (let i = 0; i < vector.length; i++) vector[i] -= along * unit[i];
}
