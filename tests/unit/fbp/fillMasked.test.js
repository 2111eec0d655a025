import { expect, test } from 'vitest';
import { fillMasked } from '../../../src/core/fillMasked.ts';

/** Views of four bins, with a null for each masked value. */
function filled(...views) {
  const values = views.flat();
  const sinogram = Float32Array.from(values, (value) => value ?? 99);
  const mask = Uint8Array.from(values, (value) => value !== null);
  return [...fillMasked({ sinogram, mask }, 4)];
}

test('gaps are interpolated along a view, and its ends are held', () => {
  expect(filled([1, null, null, 4], [null, 2, 3, null])).toEqual([1, 2, 3, 4, 2, 2, 3, 3]);
});

test('a lost view is interpolated between its neighbours', () => {
  const lost = [null, null, null, null];
  expect(filled([0, 2, null, 6], lost, [2, 2, 2, 2]).slice(4, 8)).toEqual([1, 2, 3, 4]);
  expect(filled(lost, lost)).toEqual(Array(8).fill(0));
});
