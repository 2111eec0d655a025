import { expect, test } from 'vitest';
import { direction } from '../../../src/core/geometry.ts';
import { PIXEL_ANGLES } from '../../../src/experiment/story.ts';
import { BIN_OFFSETS, dotProductsAt, weightsAt } from '../../../src/ui/story/onePixel.ts';

const SAMPLES = 400;
const spread = (width) =>
  Array.from({ length: SAMPLES }, (_, i) => width * ((i + 0.5) / SAMPLES - 0.5));

/** Of the drawn ray at `offset` inside the unit pixel, by counting points along it. */
function lengthInPixel(angleDeg, offset) {
  const [cos, sin] = direction(angleDeg);
  const inside = spread(1.6).filter(
    (s) => Math.max(Math.abs(offset * cos - s * sin), Math.abs(offset * sin + s * cos)) < 0.5,
  );
  return (1.6 * inside.length) / SAMPLES;
}

const areaInPixel = (angleDeg, offset) =>
  spread(1).reduce((sum, across) => sum + lengthInPixel(angleDeg, offset + across), 0) / SAMPLES;

test.each([0, 13, 30, 45, 72, 90])(
  'at %i° the projectors’ weights are the areas and lengths that are drawn',
  (angle) => {
    const close = (measure) => BIN_OFFSETS.map((at) => expect.closeTo(measure(angle, at), 2));
    expect(weightsAt(angle, 'strip')).toEqual(close(areaInPixel));
    expect(weightsAt(angle, 'line')).toEqual(close(lengthInPixel));
  },
);

test('the two outer rays, which get no label, never have a weight', () => {
  for (const angle of PIXEL_ANGLES.values)
    for (const model of ['strip', 'line']) {
      const outer = weightsAt(angle, model).filter((_, bin) => Math.abs(BIN_OFFSETS[bin]) >= 1);
      expect(outer).toEqual([expect.closeTo(0, 12), expect.closeTo(0, 12)]);
    }
});

test('at every angle the dot test holds for R* and plainly fails for V*', () => {
  for (const angle of PIXEL_ANGLES.values) {
    const { forward, adjoint, mismatched } = dotProductsAt(angle);
    expect(adjoint).toBeCloseTo(forward, 13);
    expect(Math.abs(mismatched - forward)).toBeGreaterThan(0.05);
  }
});
