// Between lines and columns. A block is `count` lines of `length` values, `lineBytes` apart, and its
// columns are `columnBytes` apart. `factors` are columns too, and multiply the values on their way.
import { add, firstLanes, mul, sumsFromStart } from '../simd';

/** Each column ends in two more values, as if from lines of zeros. */
export function toColumns(
  lines: usize,
  count: i32,
  length: i32,
  lineBytes: usize,
  columns: usize,
  columnBytes: usize,
  factors: usize,
  runningSums: bool,
): void {
  for (let line = 0; line < count + 2; line += 4) {
    const a = lines + <usize>min(line, count - 1) * lineBytes;
    const b = lines + <usize>min(line + 1, count - 1) * lineBytes;
    const c = lines + <usize>min(line + 2, count - 1) * lineBytes;
    const d = lines + <usize>min(line + 3, count - 1) * lineBytes;
    const present = firstLanes(count - line);
    let at = <usize>line * 4;
    for (let i: usize = 0; i < <usize>length * 4; i += 4, at += columnBytes) {
      let four = v128.load32_lane(b + i, v128.load32_zero(a + i), 1);
      four = v128.and(v128.load32_lane(d + i, v128.load32_lane(c + i, four, 2), 3), present);
      if (factors) four = mul(four, v128.load(factors + at));
      if (runningSums) four = add(sumsFromStart(four), v128.load32_splat(columns + at - 4));
      v128.store(columns + at, four);
    }
  }
}

export function toLines(
  lines: usize,
  count: i32,
  length: i32,
  lineBytes: usize,
  columns: usize,
  columnBytes: usize,
  factors: usize,
): void {
  for (let line = 0; line < count; line += 4) {
    const a = lines + <usize>line * lineBytes;
    // A lane without a line goes to the first, which is written last.
    const b = line + 1 < count ? a + lineBytes : a;
    const c = line + 2 < count ? b + lineBytes : a;
    const d = line + 3 < count ? c + lineBytes : a;
    let at = <usize>line * 4;
    for (let i: usize = 0; i < <usize>length * 4; i += 4, at += columnBytes) {
      let four = v128.load(columns + at);
      if (factors) four = mul(four, v128.load(factors + at));
      v128.store32_lane(d + i, four, 3);
      v128.store32_lane(c + i, four, 2);
      v128.store32_lane(b + i, four, 1);
      v128.store32_lane(a + i, four, 0);
    }
  }
}
