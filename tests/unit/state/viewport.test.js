import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import {
  addFrame,
  fillWidth,
  panBy,
  shownPart,
  showWhole,
  useView,
  zoomBy,
} from '../../../src/state/view.ts';
import {
  enclosing,
  inPixels,
  partInView,
  sightOf,
  toFrame,
  toPicture,
  WHOLE,
} from '../../../src/state/viewport.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const viewports = fc.record({
  zoom: between(1, 128),
  centre: fc.tuple(between(0, 1), between(0, 1)),
});
const shapes = between(0.2, 5);
const zoom = () => useView.getState().viewports.image.zoom;
const sight = (shape) => sightOf(useView.getState().viewports.image, shape);

beforeEach(showWhole);

test('at zoom 1 the whole picture is in the middle of any frame', () => {
  expect(toFrame(sightOf(WHOLE, 2), [0, 0])).toEqual([0.25, 0]);
  expect(toFrame(sightOf(WHOLE, 0.5), [1, 1])).toEqual([1, 0.75]);
  expect(partInView(WHOLE, 2)).toEqual({ left: 0, top: 0, width: 1, height: 1 });
});

test('pixels stay square, and a margin shows only along an axis that is wholly in view', () => {
  fc.assert(
    fc.property(viewports, shapes, (viewport, shape) => {
      const seen = sightOf(viewport, shape);
      expect(seen.span[0] / seen.span[1]).toBeCloseTo(shape, 9);
      const [from, to] = [toPicture(seen, [0, 0]), toPicture(seen, [1, 1])];
      for (const i of [0, 1])
        expect(Math.max(0, -from[i], to[i] - 1)).toBeCloseTo(Math.max(0, seen.span[i] - 1) / 2, 9);
    }),
  );
});

test('a frame that fits its picture holds all that a filling one shows', () => {
  fc.assert(
    fc.property(viewports, shapes, (viewport, shape) => {
      const [inner, outer] = [partInView(viewport, shape), partInView(enclosing(viewport, shape))];
      for (const [from, length] of [
        ['left', 'width'],
        ['top', 'height'],
      ]) {
        expect(outer[from]).toBeLessThanOrEqual(inner[from] + 1e-9);
        expect(outer[from] + outer[length]).toBeGreaterThanOrEqual(
          inner[from] + inner[length] - 1e-9,
        );
      }
    }),
  );
});

test('a part has whole pixels, and at least one', () => {
  const size = { width: 100, height: 50 };
  expect(inPixels(partInView({ zoom: 4, centre: [1, 0] }, 2), size)).toEqual({
    left: 50,
    top: 0,
    width: 50,
    height: 13,
  });
  expect(inPixels({ left: 1, top: 1, width: 0, height: 0 }, size)).toEqual({
    left: 99,
    top: 49,
    width: 1,
    height: 1,
  });
});

test('in a wide frame a zoom keeps the spot under the pointer, and a pan stops at the edge', ({
  onTestFinished,
}) => {
  onTestFinished(addFrame('image', 2));
  zoomBy('image', 1.5);
  panBy('image', [1, 1]);
  expect(shownPart('image')).toMatchObject({ left: 0, width: 1, top: expect.closeTo(1 / 3) });
  zoomBy('image', 2);
  const spot = toPicture(sight(2), [0.8, 0.3]);
  zoomBy('image', 3, spot);
  expect(toFrame(sight(2), spot)).toEqual([expect.closeTo(0.8), expect.closeTo(0.3)]);
});

test('fillWidth follows a frame that comes later, changes and goes', () => {
  fillWidth();
  let remove = addFrame('image', 2);
  expect(shownPart('image')).toEqual({ left: 0, top: 0.25, width: 1, height: 0.5 });
  remove();
  remove = addFrame('image', 3);
  expect(zoom()).toBe(3);
  remove();
  expect(zoom()).toBe(1);
});

test('fillWidth keeps a closer zoom, and gives way to a later one', () => {
  zoomBy('image', 8);
  fillWidth();
  const remove = addFrame('image', 2);
  expect(zoom()).toBe(8);
  showWhole();
  addFrame('image', 3)();
  expect(zoom()).toBe(1);
  remove();
});
