import fc from 'fast-check';
import { expect, test } from 'vitest';
import { detailOf, placeOf, stretchInView } from '../../../src/ui/panels/detail.ts';

test('a stretch holds all that is in view, at the screen’s resolution, on a canvas of about its size', () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  const sizes = [fc.integer({ min: 1, max: 8192 }), fc.integer({ min: 50, max: 2000 })];
  fc.assert(
    fc.property(...sizes, share, share, (length, screen, depth, pan) => {
      const zoom = 128 ** depth;
      const left = pan * (1 - 1 / zoom);
      const { first, count, step } = stretchInView(length, screen, zoom, left + 0.5 / zoom);
      expect(first).toBeLessThanOrEqual(left * length + 1e-6);
      expect(first + count * step).toBeGreaterThanOrEqual((left + 1 / zoom) * length - 1e-6);
      expect(step).toBeLessThanOrEqual(Math.max(1, length / zoom / screen));
      expect(count).toBeLessThanOrEqual(2 * screen + 128);
    }),
  );
});

test.each([1, 2, 3, 9])('a canvas pixel for %i² values is their mean, in their place', (step) => {
  const [width, height] = [90, 70];
  const plane = (x, y) => x + 100 * y;
  const values = Float32Array.from({ length: width * height }, (_, i) =>
    plane(i % width, Math.floor(i / width)),
  );
  const layer = { width, height, values, minus: values.map((value) => 3 * value), absolute: true };
  const across = { first: 18, count: 5, step };
  const down = { first: 7, count: 4, step };
  const middle = ({ first }, i) => first + i * step + (step - 1) / 2;
  for (const [i, value] of detailOf(layer, across, down).values.entries())
    expect(value).toBeCloseTo(2 * plane(middle(across, i % 5), middle(down, Math.floor(i / 5))), 1);

  const [x, y, wide, high] = placeOf(layer, across, down)
    .match(/-?[\d.]+/g)
    .map(Number);
  expect(width * (0.5 + x / 100 - wide / 2)).toBeCloseTo(18);
  expect(height * (0.5 + y / 100 + high / 2)).toBeCloseTo(7 + 4 * step);
});
