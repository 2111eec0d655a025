import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lengthLabel, scaleBarOf } from '../../../src/ui/panels/scaleBar.ts';

test.each([
  [undefined, 256, '50 px', 50],
  [undefined, 2, '0.5 px', 0.5],
  [0.148, 560, '20 mm', 20 / 0.148],
  [0.00065, 2048, '200 µm', 200 / 0.65],
  [1, 512, '10 cm', 100],
  [1e-6, 1000, '200 nm', 200],
  [0.01, 400, '1 mm', 100],
])('pixels of %s mm, %i in view, get a bar of %s', (pixelMm, inView, label, pixels) => {
  expect(scaleBarOf({ pixelMm }, inView)).toEqual({
    label,
    pixels: expect.closeTo(pixels),
    share: expect.closeTo(pixels / inView, 6),
  });
});

test('a bar is round, a tenth to a quarter of the width, and as long as it says', () => {
  const mm = { nm: 1e-6, µm: 1e-3, mm: 1, cm: 10, m: 1e3 };
  const power = (min, max) =>
    fc.double({ min, max, noNaN: true }).map((exponent) => 10 ** exponent);
  fc.assert(
    fc.property(power(-7, 2), power(0, 4), (pixelMm, inView) => {
      const { share, label } = scaleBarOf({ pixelMm }, inView);
      const [number, unit] = label.split(' ');
      expect(number).toMatch(/^(0\.0*)?[125]0*$/);
      expect(Math.abs(share - 0.175)).toBeLessThan(0.07501);
      expect((number * mm[unit]) / (share * inView * pixelMm)).toBeCloseTo(1, 9);
    }),
  );
});

test('the sides of a rectangle share a unit', () => {
  expect(lengthLabel([300, 20], { pixelMm: 0.01 })).toBe('3 × 0.2 mm');
  expect(lengthLabel([1234, 20])).toBe('1234 × 20 px');
});
