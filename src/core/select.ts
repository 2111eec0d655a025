/**
 * What `values.sort()[rank]` would be, in linear time, by Hoare's selection. It reorders the first
 * `count` values, of which none may be NaN, and looks at no others.
 */
export function select(values: Float64Array, count: number, rank: number): number {
  let low = 0;
  let high = count - 1;
  // Pivots from scattered places, as the rows of a picture would fall in step with any fixed choice.
  for (let seed = 1; low < high;) {
    seed = (Math.imul(seed, 1103515245) + 12345) & 0x3fffffff;
    const pivot = values[low + (seed % (high - low + 1))];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const moved = values[i];
      values[i++] = values[j];
      values[j--] = moved;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}
