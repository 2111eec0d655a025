import { expect, test } from 'vitest';
import { placeOf, PLANES, sectionOf } from '../../../src/ui/volumeViews/planes.ts';
import { spotOf, voxelAt } from '../../../src/ui/volumeViews/planes.ts';
import { thin } from '../../../src/ui/volumeViews/thin.ts';

/** A voxel's value spells its slice, row and column. */
function spelled(shape) {
  const [depth, height, width] = shape;
  const values = Float32Array.from(
    { length: depth * height * width },
    (_, i) =>
      100 * Math.floor(i / height / width) + 10 * (Math.floor(i / width) % height) + (i % width),
  );
  return { shape, spacing: [3, 2, 1], values };
}

const volume = spelled([2, 3, 4]);

test('x points right, y up or right, and z up', () => {
  const [axial, coronal, sagittal] = PLANES.map((plane) => {
    const { width, height, values } = sectionOf(volume, plane, 1);
    return Array.from({ length: height }, (_, y) =>
      values.subarray(y * width, (y + 1) * width).join(' '),
    );
  });
  expect(axial).toEqual(['100 101 102 103', '110 111 112 113', '120 121 122 123']);
  expect(coronal).toEqual(['10 11 12 13', '110 111 112 113']);
  expect(sagittal).toEqual(['21 11 1', '121 111 101']);
});

test.each(PLANES)('$title: a click picks the voxel that is painted there', (plane) => {
  const { width, height, values } = sectionOf(volume, plane, 1);
  for (const [i, value] of values.entries()) {
    const spot = [((i % width) + 0.5) / width, (Math.floor(i / width) + 0.5) / height];
    const voxel = voxelAt(spot, plane, volume.shape, [1, 1, 1]);
    expect(Number(voxel.join(''))).toBe(value);
    expect(spotOf(voxel, plane, volume.shape)).toEqual(spot.map((at) => expect.closeTo(at, 12)));
  }
});

test('a drag past the edge stays in the volume', () => {
  expect(PLANES.map((plane) => voxelAt([1.5, -2], plane, volume.shape, [1, 1, 1]))).toEqual([
    [1, 0, 3],
    [0, 1, 3],
    [0, 0, 1],
  ]);
});

test('a place is measured from the middle of the whole volume', () => {
  expect(placeOf([0, 0, 0], volume)).toEqual({ x: -1.5, y: 2, z: 1.5 });
  expect(placeOf([1, 2, 3], { ...volume, slab: { first: 6, of: 9 } })).toEqual({
    x: 1.5,
    y: -2,
    z: -9,
  });
});

function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return { ...value, levels: [...value.levels] };
  }
}

test('a volume that fits a texture is only windowed', () => {
  expect(finish(thin(volume, [10, 95], 2))).toEqual({
    shape: volume.shape,
    spacing: volume.spacing,
    levels: [...volume.values].map((value) => Math.max(0, Math.min(255, 3 * (value - 10)))),
  });
});

test('a larger one becomes the means of blocks, of its finished slices alone', () => {
  const large = spelled([4, 2, 7]);
  const top = [51, 54, 61, 64];
  expect(finish(thin(large, [0, 255], 4, 3))).toEqual({
    shape: [2, 2, 2],
    spacing: [6, 2, 3],
    levels: [...top, 251, 254, 255, 255],
  });
  expect(finish(thin(large, [0, 255], 3, 3)).levels).toEqual([...top, 0, 0, 0, 0]);
});
