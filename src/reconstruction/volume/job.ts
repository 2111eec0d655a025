/** What a reconstruction of a volume is told, and what it gives. */
import type { Weights } from '../../core/models/weights.ts';
import type { Span } from '../../core/space.ts';
import type { ComputeOptions } from '../reconstruct.ts';
import type { Reconstruction } from '../solve.ts';

/** What is to be made, and what with. */
export interface Machine {
  /** Only this slab. Absent: the whole volume. */
  slices?: Span;
  threads?: number;
  /** The bytes that there are. Absent: only WebAssembly's limit holds. */
  memory?: number;
}

export interface VolumeOptions extends ComputeOptions, Machine {
  /** Takes finished slices, in rising order and each once. `values` is the callee's own. */
  onSlices(slices: Span, values: Float32Array): void | Promise<void>;
  /** An iterative method calls it at its start and after each iteration. `read` gives all the slices. */
  onIterate?(read: () => Promise<Float32Array>, weights: Weights): void | Promise<void>;
  /** The share of the work that is done, from 0 to 1. For an iterative method it is a forecast. */
  onShare?(share: number): void;
}

/** FDK makes no projection and has no weights, so it has none of the optional fields. */
export type VolumeResult = Pick<
  Reconstruction,
  'status' | 'model' | 'backend' | 'threads' | 'solveSeconds' | 'warnings'
> &
  Partial<Omit<Reconstruction, 'image'>>;

/** What a job will take, before any data is read. */
export interface VolumeCost {
  /** From a short trial on this machine. An iterative method's has a usual number of iterations. */
  seconds: number;
  /** At its peak, without what the caller keeps of the slices. */
  bytes: number;
  /** Why it cannot be done, with what to try. `reconstructVolume` throws it at once. */
  refusal?: string;
}
