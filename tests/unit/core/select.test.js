import fc from 'fast-check';
import { expect, test } from 'vitest';
import { select } from '../../../src/core/select.ts';
import { quantile } from '../../../src/core/vector.ts';

const value = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double());

test('a quantile is the entry of the sorted finite values, which stay as they are', () => {
  const fractions = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(fc.array(value, { maxLength: 80, size: 'max' }), fractions, (values, fraction) => {
      const sorted = Float64Array.from(values.filter(Number.isFinite)).toSorted();
      const given = Float64Array.from(values);
      const expected = sorted[Math.round(fraction * (sorted.length - 1))] ?? 0;
      expect(quantile(given, fraction) + 0).toBe(expected + 0);
      expect([...given]).toEqual(values);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ['rising', (i) => i],
  ['equal', () => 7],
  ['rising and falling', (i) => -Math.abs(i - 25_000)],
  ['periodic', (i) => Math.sin(i / 64)],
])('selecting among %s values reads each only a few times', (_, valueAt) => {
  const values = Float64Array.from({ length: 50_001 }, (__, i) => valueAt(i));
  const median = values.toSorted()[25_000];
  expect(quantile(values, 0.5)).toBe(median);
  let reads = 0;
  const counted = new Proxy([...values], { get: (array, i) => (reads++, array[i]) });
  expect(select(counted, values.length, 25_000)).toBe(median);
  expect(reads).toBeLessThan(12 * values.length);
});
