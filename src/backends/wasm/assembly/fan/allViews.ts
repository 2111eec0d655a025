// Whole fan projections. Threads share out the views of a projection and the rows of a
// backprojection. No two add to the same value, so results do not depend on their number.
import { Image, Sinogram, strideOf } from '../arrays';
import { Back, Forward } from '../generics';
import { bins, height, views, width } from '../geometry';
import { FanKernel, fanViewWith } from '../kernels/table';
import { shareStart, thread } from '../thread';

export function projectFan(kernel: FanKernel, image: Image, sinogram: Sinogram): void {
  for (let view = shareStart(views, thread); view < shareStart(views, thread + 1); view++) {
    fanViewWith<Forward>(kernel, view, sinogram + <usize>view * bins * 4, image, 0, height);
  }
}

export function backprojectFan(kernel: FanKernel, image: Image, sinogram: Sinogram): void {
  const first = shareStart(height, thread);
  const end = shareStart(height, thread + 1);
  memory.fill(image + <usize>first * strideOf(width), 0, <usize>(end - first) * strideOf(width));
  for (let view = 0; view < views; view++) {
    fanViewWith<Back>(kernel, view, sinogram + <usize>view * bins * 4, image, first, end);
  }
}
