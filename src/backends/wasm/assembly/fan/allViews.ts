// Whole fan projections. `image` and `transposed` hold the same picture by rows and by columns; a
// backprojection is the sum of the two. Threads share out the views of a projection and the lines
// of a backprojection. No two add to the same value, so results do not depend on their number.
import { Image, Sinogram } from '../arrays';
import { Back, Forward } from '../generics';
import { FanKernel, fanWith } from '../kernels/table';

export function projectFan(
  kernel: FanKernel,
  image: Image,
  transposed: Image,
  sinogram: Sinogram,
): void {
  fanWith<Forward>(kernel, image, transposed, sinogram);
}

export function backprojectFan(
  kernel: FanKernel,
  image: Image,
  transposed: Image,
  sinogram: Sinogram,
): void {
  fanWith<Back>(kernel, image, transposed, sinogram);
}
