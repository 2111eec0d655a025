// One thread's share of a projection or backprojection by a kernel that follows the rays.
import { Forward, methodsOf } from '../generics';
import { bins, families, familyAt, height, singleAt, singles, width } from '../geometry';
import { shareStart, thread } from '../thread';
import { backprojectFamilies, projectFamilies } from './turned/walk';
import { backprojectSingles, projectSingles } from './walk';

export function walkRays<K, Turned, Direction>(
  image: usize,
  transposed: usize,
  sinogram: usize,
): void {
  if (methodsOf<Direction>() instanceof Forward) {
    clearOwnViews(sinogram);
    projectSingles<K>(image, false, sinogram);
    projectSingles<K>(transposed, true, sinogram);
    projectFamilies<K, Turned>(image, transposed, sinogram);
    return;
  }
  for (let half = 0; half < 2; half++) {
    backprojectSingles<K>(image, false, sinogram, firstOf(height, half), endOf(height, half));
    backprojectSingles<K>(transposed, true, sinogram, firstOf(width, half), endOf(width, half));
  }
  for (let half = 0; half < 2; half++) {
    backprojectFamilies<K, Turned>(
      image,
      transposed,
      sinogram,
      firstOf(height, half),
      endOf(height, half),
    );
  }
}

function clearOwnViews(sinogram: usize): void {
  const bytes = <usize>bins * 4;
  for (let k = shareStart(singles, thread); k < shareStart(singles, thread + 1); k++) {
    memory.fill(sinogram + <usize>singleAt(k) * bytes, 0, bytes);
  }
  for (let k = 4 * shareStart(families, thread); k < 4 * shareStart(families, thread + 1); k++) {
    const view = familyAt(k >> 2, k & 3);
    if (view >= 0) memory.fill(sinogram + <usize>view * bytes, 0, bytes);
  }
}

/** A thread has some lines of the first half and those opposite them, as a family adds to both. */
function firstOf(lines: i32, half: i32): i32 {
  const middle = (lines + 1) >> 1;
  return half ? max(middle, lines - shareStart(middle, thread + 1)) : shareStart(middle, thread);
}

function endOf(lines: i32, half: i32): i32 {
  const middle = (lines + 1) >> 1;
  return half ? lines - shareStart(middle, thread) : shareStart(middle, thread + 1);
}
