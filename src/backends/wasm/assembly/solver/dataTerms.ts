// The data terms of core/functionals, for one ray: its value u, its measurement z and its weight
// c > 0, which includes λ₀.

/** Under their names in core/models/dataTerms/table.ts. Plain least squares has a step of its own. */
export enum DataTerm {
  weighted,
  poisson,
}

@unmanaged
export class Weighted {
  @inline value(u: f64, z: f64, c: f64): f64 {
    return 0.5 * c * (u - z) * (u - z);
  }
  @inline prox(u: f64, z: f64, c: f64, step: f64): f64 {
    return (u + step * c * z) / (1 + step * c);
  }
  @inline conjugateProx(q: f64, z: f64, c: f64, step: f64): f64 {
    return (c * (q - step * z)) / (c + step);
  }
}

/** As in core/functionals/poisson.ts. */
const LEAST_SHARE = 1e-6;

@unmanaged
export class Poisson {
  @inline value(u: f64, z: f64, c: f64): f64 {
    return c * (z > 0 ? u - z * logarithm(max(u, LEAST_SHARE * z)) : u);
  }
  @inline prox(u: f64, z: f64, c: f64, step: f64): f64 {
    return z > 0 ? positiveRoot(u - step * c, step * c * z) : u - step * c;
  }
  @inline conjugateProx(q: f64, z: f64, c: f64, step: f64): f64 {
    return z > 0 ? c - positiveRoot(c - q, step * c * z) : c;
  }
}

/** Of t² − bt − c with c ≥ 0, in the form that does not cancel. */
function positiveRoot(b: f64, c: f64): f64 {
  const root = sqrt(b * b + 4 * c);
  return b >= 0 ? (b + root) / 2 : (2 * c) / (root - b);
}

/**
 * Of a positive, normal x, to 10⁻¹². AssemblyScript's own needs a table in static memory. With
 * x = 2ᵏ·m and m within a factor √2 of 1, log m = 2·atanh s for s = (m − 1)/(m + 1), |s| < 0.18.
 */
function logarithm(x: f64): f64 {
  const k = (reinterpret<i64>(x) - reinterpret<i64>(Math.SQRT1_2)) >> 52;
  const m = reinterpret<f64>(reinterpret<i64>(x) - (k << 52));
  const s = (m - 1) / (m + 1);
  const t = s * s;
  const tail = <f64>1 / 7 + t * (<f64>1 / 9 + t * (<f64>1 / 11 + t * (<f64>1 / 13)));
  return <f64>k * Math.LN2 + 2 * s * (1 + t * (<f64>1 / 3 + t * (<f64>1 / 5 + t * tail)));
}
