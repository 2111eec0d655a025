// Compiled, not run, by calls.test.js. Each marked line must be refused.
import {
  call,
  enumValue,
  type ImageAddress,
  type SinogramAddress,
} from '../../../src/backends/wasm/calls.ts';

declare const image: ImageAddress;
declare const transposed: ImageAddress;
declare const sinogram: SinogramAddress;
const kernel = enumValue('FanKernel', 'strip')!;
const view = { plans: undefined, planBytes: 0, planned: 0 };

call('projectFan', { kernel, transposed, image, sinogram });
call('planViews', { kernel: enumValue('ParallelKernel', 'strip')!, ...view });
// @ts-expect-error: no such export
call('projectCurved', { kernel, image, sinogram });
// @ts-expect-error: a missing argument
call('projectFan', { kernel, transposed, image });
// @ts-expect-error: an argument too many
call('projectFan', { kernel, transposed, image, sinogram, gain: 1 });
// @ts-expect-error: swapped arrays
call('projectFan', { kernel, transposed, image: sinogram, sinogram: image });
// @ts-expect-error: a number for an address
call('projectFan', { kernel, transposed, image: 1024, sinogram });
// @ts-expect-error: nothing for an array that is needed
call('projectFan', { kernel, transposed, image: undefined, sinogram });
// @ts-expect-error: a kernel of the other beam
call('planViews', { kernel, ...view });
// @ts-expect-error: an address for a number
call('planViews', { kernel: enumValue('ParallelKernel', 'strip')!, ...view, planned: image });
