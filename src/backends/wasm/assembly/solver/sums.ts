import { sums } from '../thread';

/** The sums of an iteration: EngineSums in core/models/engine.ts. */
export enum Sum {
  misfit,
  dataTerm,
  huber,
  image,
  error,
  imageStep,
  dataStep,
  tvStep,
  tvDual,
}

export function addSum(sum: Sum, value: f64): void {
  const at = sums + <usize>sum * 8;
  store<f64>(at, load<f64>(at) + value);
}
