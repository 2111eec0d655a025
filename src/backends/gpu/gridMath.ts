import { here, type Device, type Grid } from './device.ts';
import { sizeOf, type Shape } from './platform.ts';

/** Uploads values that never change; zeros if none are given. */
export function constant(device: Device, shape: Shape, values?: Float32Array): Promise<Grid> {
  return device.slot(shape)(values ?? new Float32Array(sizeOf(shape)));
}

/** Makes the kernel for s·a + t·b. */
export function blend(device: Device, shape: Shape) {
  const kernel = device.kernel(`return s * ${here('a', shape)} + t * ${here('b', shape)};`, shape);
  return (s: number, a: Grid, t: number, b: Grid) => kernel({ s, a, t, b });
}

/**
 * Two kernels that take turns, so that a call can read the last call's result and leaves it
 * intact. GPU.js's `immutable` would do this too, by allocating on every call.
 */
export function inTurns<Args extends unknown[]>(make: () => (...args: Args) => Promise<Grid>) {
  const pair = [make(), make()];
  let turn = 0;
  return (...args: Args) => pair[(turn = 1 - turn)](...args);
}
