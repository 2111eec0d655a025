import { addScaled, dot, norm, scale } from '../../core/vector.ts';

/** An orthonormal basis of some harmonics, sampled at the scan's angles. */
export class HarmonicBasis {
  private readonly vectors: Float64Array[] = [];
  private readonly angles: Float64Array;

  constructor(anglesDeg: readonly number[]) {
    this.angles = Float64Array.from(anglesDeg, (angle) => (angle * Math.PI) / 180);
  }

  get size(): number {
    return this.vectors.length;
  }

  add(harmonic: number): void {
    for (const wave of [Math.cos, Math.sin]) {
      // Twice, because one pass of Gram-Schmidt leaves a nearly dependent vector skew.
      const vector = this.remove(this.remove(this.angles.map((t) => wave(harmonic * t))));
      const length = norm(vector);
      if (length > 1e-6) this.vectors.push(scale(vector, 1 / length));
    }
  }

  /** Subtracts, in place, the part of `vector` that the basis spans. */
  remove(vector: Float64Array): Float64Array {
    for (const unit of this.vectors) addScaled(vector, -dot(vector, unit), unit);
    return vector;
  }
}
