import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { axisOf, labelsOf, shareOf, tickOf, withEnd } from '../../../src/ui/histogram/axis.ts';
import { countsOf, statisticsOf } from '../../../src/ui/histogram/measure.ts';
import { surveyOf } from '../../../src/ui/histogram/survey.ts';
import { omissions, sizeWords } from '../../../src/ui/histogram/words.ts';
import { pixelsIn } from '../../../src/ui/panels/drawing.ts';

const noPause = async () => {};
const pictureOf = (width, height, at) => ({
  width,
  height,
  values: Float32Array.from({ length: width * height }, (_, i) =>
    at(i % width, Math.floor(i / width)),
  ),
});
const all = (picture) => pixelsIn(undefined, picture);

test('a region holds the pixels under both corners, whichever way it was drawn', () => {
  const size = { width: 10, height: 20 };
  expect(
    pixelsIn(
      [
        [0.55, 0.1],
        [0.21, 1],
      ],
      size,
    ),
  ).toEqual({ left: 2, top: 2, width: 4, height: 18 });
  expect(
    pixelsIn(
      [
        [1, 1],
        [1, 1],
      ],
      size,
    ),
  ).toEqual({ left: 9, top: 19, width: 1, height: 1 });
});

test('a region’s statistics are those of two passes over its values, even far from zero', async () => {
  const at = (x, y) => Math.fround(1e7 + ((x * x + 3 * y) % 7));
  const part = { left: 3, top: 5, width: 40, height: 30 };
  const values = [...pictureOf(40, 30, (x, y) => at(x + 3, y + 5)).values];
  const sum = (terms) => terms.reduce((total, term) => total + term);
  const mean = sum(values) / 1200;
  const framed = pictureOf(50, 40, (x, y) => (x < 3 || x > 42 || y < 5 || y > 34 ? -1 : at(x, y)));
  expect(await statisticsOf(framed, part, noPause)).toEqual({
    count: 1200,
    mean: expect.closeTo(mean, 7),
    deviation: expect.closeTo(
      Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / 1199),
      10,
    ),
    min: 1e7,
    max: 1e7 + 6,
  });
});

test('each value is counted at its nearest tick, with a chance to pause after every row', async () => {
  const picture = pictureOf(
    3,
    3,
    (x, y) => [-0.76, -0.74, -0.2, 0, 0.26, 1.24, 1.26, NaN, 1e30][3 * y + x],
  );
  const pause = vi.fn(noPause);
  const counts = await countsOf(picture, all(picture), pause, { first: -1, last: 2, step: 0.5 });
  expect([...counts]).toEqual([1, 2, 1, 1]);
  expect(pause).toHaveBeenCalledTimes(3);
});

test('a side that has blown up leaves the axis to the other, and what is left out is said', async () => {
  const sound = pictureOf(10, 10, (x) => x / 9);
  const blown = pictureOf(10, 10, (x, y) => (y > 0 ? 0.5 : ([NaN, Infinity][x] ?? 1e20)));
  const subjects = [
    { name: 'Left', picture: sound, plotted: true },
    { name: 'Right', picture: blown, plotted: true },
  ];
  const survey = await surveyOf(subjects, undefined, [0, 1], noPause);
  expect(shareOf(survey.axis, 1) - shareOf(survey.axis, 0)).toBeGreaterThan(0.25);
  expect(survey.rows[1]).toMatchObject({ count: 98, min: 0.5, max: Math.fround(1e20) });
  expect(omissions(survey)).toEqual([
    'Right: 8 pixels are beyond the histogram’s axis.',
    'Right: 2 pixels are not finite, and left out.',
  ]);
  const inRegion = await surveyOf(
    subjects,
    [
      [0, 0.5],
      [0.15, 1],
    ],
    [0, 1],
    noPause,
  );
  expect(inRegion.axis).toEqual(survey.axis);
  expect(inRegion.rows.map(({ mean }) => mean)).toEqual([expect.closeTo(1 / 18, 7), 0.5]);
  expect(omissions(inRegion)).toEqual([]);
  expect(sizeWords(inRegion.part, { pixelMm: 0.02 })).toBe('2 × 5 px, 40 × 100 µm');
});

test('at any scale the axis holds the window, and its handles cannot cross', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(
      between(-9, 9),
      between(-1, 0),
      between(0, 5),
      between(0, 1),
      (power, from, over, pull) => {
        const window = [from, from + 1].map((end) => end * 10 ** power);
        const axis = axisOf(window, window[0], window[1] + over * 10 ** power);
        expect(tickOf(axis, window[0])).toBeGreaterThan(axis.first);
        expect(tickOf(axis, window[1])).toBeLessThan(axis.last);
        expect(labelsOf(axis).length).toBeGreaterThanOrEqual(2);
        expect(labelsOf(axis).length).toBeLessThanOrEqual(7);
        for (const end of [0, 1]) {
          const [low, high] = withEnd(
            axis,
            window,
            end,
            Math.round(axis.first + pull * (axis.last - axis.first)),
          );
          expect(low).toBeLessThan(high);
        }
      },
    ),
  );
});
