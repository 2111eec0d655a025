// This thread's number and its own memory. Each thread has its own instance, and so its own globals.
import { Block } from './arrays';

export let thread: i32 = 0;
export let threads: i32 = 1;
export let scratch: usize = 0;
/** One view with zeros on either side. */
export let detector: usize = 0;
/** Room for the plan of one parallel view. */
export let sparePlan: usize = 0;
/** This thread's part of an iteration's sums, in float64. */
export let sums: usize = 0;

export function setThread(
  index: i32,
  count: i32,
  scratchAt: Block,
  detectorAt: Block,
  sparePlanAt: Block,
  sumsAt: Block,
): void {
  thread = index;
  threads = count;
  scratch = scratchAt;
  detector = detectorAt;
  sparePlan = sparePlanAt;
  sums = sumsAt;
}

/** Where the share of thread `index` begins among `count` items. */
export function shareStart(count: i32, index: i32): i32 {
  return <i32>((<i64>count * index) / threads);
}
