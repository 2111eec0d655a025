/**
 * For orthonormal columns X and Y, Yᵀ(A − V)X = Yᵀ(AX) − (V*Y)ᵀX needs only A and V*, and its norm
 * is at most ‖A − V‖. The search grows X and Y by applying A and V* in turn, which finds a
 * mismatch in what A does most strongly, and starts anew from the best directions when they are
 * full. A mismatch elsewhere is found only in proportion to the share of the space visited.
 */
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { createRandom, normalVector, type Random } from '../random.ts';
import type { OperatorPair } from '../solvers/primalDual.ts';
import { addScaled, dot, norm, scale } from '../vector.ts';
import type { PairNorms } from './mismatch.ts';

/** A unit vector and what its side's callback made of it. */
interface Probe {
  point: Float64Array;
  image: Float64Array;
}

const MEMORY_BYTES = 2 ** 28;
const MOST_PROBES = 48;

export function searchSubspaces(pair: OperatorPair, calls: number, seed: number): PairNorms {
  const { rows, columns } = pair;
  const random = createRandom(seed);
  const fitting = Math.floor(MEMORY_BYTES / (16 * (rows + columns)));
  const capacity = Math.max(4, Math.min(MOST_PROBES, fitting));
  const best = { normA: 0, normV: 0, mismatch: 0 };
  let xs: Probe[] = [];
  let ys: Probe[] = [];
  for (let left = calls, round = 0; left >= 2; round++) {
    let lead = normalVector(rows, random);
    for (; left >= 2 && Math.max(xs.length, ys.length) < capacity; left -= 2) {
      if (xs.length === columns && ys.length === rows) break;
      lead = extend(ys, lead, columns, pair.backproject, random);
      lead = extend(xs, lead, rows, pair.forward, random);
    }
    if (round === 0) [best.normA, best.normV] = [largestGain(xs), largestGain(ys)];
    const core = ys.map((y) => xs.map((x) => dot(y.point, x.image) - dot(y.image, x.point)));
    const svd = new SingularValueDecomposition(core, { autoTranspose: true });
    best.mismatch = Math.max(best.mismatch, svd.norm2);
    if (xs.length === columns && ys.length === rows) break;
    const kept = Math.min(Math.floor(capacity / 4), xs.length, ys.length);
    xs = combine(xs, svd.rightSingularVectors, kept);
    ys = combine(ys, svd.leftSingularVectors, kept);
  }
  return best;
}

/** Adds what is new in `lead` to the probes, and returns a lead for the other side. */
function extend(
  probes: Probe[],
  lead: Float64Array,
  imageLength: number,
  apply: OperatorPair['forward'],
  random: Random,
): Float64Array {
  if (probes.length === lead.length) return normalVector(imageLength, random);
  let point = lead;
  while (!orthonormalise(point, probes)) point = normalVector(lead.length, random);
  const image = new Float64Array(imageLength);
  apply(point.slice(), image);
  probes.push({ point, image });
  return image.slice();
}

/** False if nothing is left. Two passes, since the bound is only as true as the orthogonality. */
function orthonormalise(point: Float64Array, probes: Probe[]): boolean {
  const before = norm(point);
  for (const other of [...probes, ...probes])
    addScaled(point, -dot(point, other.point), other.point);
  const after = norm(point);
  scale(point, 1 / after);
  return after > 1e-8 * before;
}

function combine(probes: Probe[], weights: Matrix, count: number): Probe[] {
  return Array.from({ length: count }, (_, k) => {
    const mix = (part: keyof Probe) =>
      probes.reduce(
        (sum, probe, i) => addScaled(sum, weights.get(i, k), probe[part]),
        new Float64Array(probes[0][part].length),
      );
    return { point: mix('point'), image: mix('image') };
  });
}

function largestGain(probes: Probe[]): number {
  const gram = probes.map((p) => probes.map((q) => dot(p.image, q.image)));
  return Math.sqrt(new SingularValueDecomposition(gram).norm2);
}
