/** Seeded random numbers. Saved experiments rely on these streams: they must never change. */
export interface Random {
  /** Uniform on (0, 1). */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
}

/** A Weyl sequence through MurmurHash3's 32-bit finaliser, with Box-Muller for normals. */
export function createRandom(seed: number): Random {
  let state = scramble(seed >>> 0);
  const uniform = () => {
    state = (state + 0x9e3779b9) >>> 0;
    return (scramble(state) + 0.5) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

export function normalVector(length: number, random: Random): Float64Array {
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) values[i] = random.normal();
  return values;
}

function scramble(word: number): number {
  let h = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return (h ^ (h >>> 16)) >>> 0;
}
