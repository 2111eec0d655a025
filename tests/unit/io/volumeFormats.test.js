import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { VOLUME_FORMATS } from '../../../src/export/volumeFormats.ts';
import { ascii, bytesOf, concatBytes, viewOf } from '../../../src/io/bytes.ts';
import { openFile } from '../../../src/io/open.ts';
import { openBytes, readAll, scratchFolder } from '../../support/files.js';
import { pythonWith } from '../../support/python.js';

const python = pythonWith('numpy', 'tifffile', 'nibabel');
const header = { shape: [3, 4, 5], spacing: [0.5, 0.00123456789, 2.5], unit: 'mm' };
const countUp = (length) => Float32Array.from({ length }, (_, i) => i - 0.25);
const values = countUp(60);

function encode(format, about = header, voxels = values) {
  const { head, tail } = VOLUME_FORMATS[format].frame(about);
  return concatBytes([head, bytesOf(voxels), tail]);
}

/** Each directory's values by tag, as any TIFF reader would walk them. */
function directoriesOf(bytes) {
  const view = viewOf(bytes);
  const word = (at) => view.getUint32(at, true);
  const directories = [];
  for (let at = word(4); at > 0; at = word(at)) {
    const tags = {};
    const count = view.getUint16(at, true);
    for (at += 2; Object.keys(tags).length < count; at += 12)
      tags[view.getUint16(at, true)] = word(at + 8);
    directories.push(tags);
  }
  return directories;
}

test.each(['tiff', 'npy'])('%s reads back', async (format) => {
  const file = await openBytes(encode(format));
  expect(Object.values(await readAll(file))).toEqual([{ shape: [3, 4, 5], values: [...values] }]);
  expect(file.warnings).toEqual([]);
});

test.each([1, 2, 3])('a TIFF of %i slices has a directory for each, over one run', (depth) => {
  const about = { ...header, shape: [depth, 4, 5] };
  const { length } = VOLUME_FORMATS.tiff.frame(about).head;
  expect(length % 4).toBe(0);
  expect(
    directoriesOf(encode('tiff', about, countUp(20 * depth))).map((tags) => tags[273]),
  ).toEqual(Array.from({ length: depth }, (_, slice) => length + 80 * slice));
});

test.each([1e-9, 1.5579e-4, 0.148322, 1, 3.2, 12345.678])('a TIFF keeps a side of %f', (side) => {
  const bytes = encode('tiff', { ...header, spacing: [7, 2 * side, side] });
  const [tags] = directoriesOf(bytes);
  const sideAt = (at) => viewOf(bytes).getInt32(at + 4, true) / viewOf(bytes).getInt32(at, true);
  expect(sideAt(tags[282]) / side).toBeCloseTo(1, 9);
  expect(sideAt(tags[283]) / side).toBeCloseTo(2, 8);
  expect(ascii(bytes)).toContain('\nimages=3\nslices=3\nunit=mm\nspacing=7\n');
});

test.each([
  [1023, 1023],
  [1024, 1],
])('a TIFF of %i slices of 1024² has %i directories, and opens whole', async (depth, pages) => {
  const { head, tail } = VOLUME_FORMATS.tiff.frame({ ...header, shape: [depth, 1024, 1024] });
  const tailAt = head.length + depth * 2 ** 22;
  expect(1 + tail.length / 162).toBe(pages);
  // All zeros, but for the last voxel.
  const parts = [
    [0, head],
    [tailAt - 4, concatBytes([bytesOf(Float32Array.of(7)), tail])],
  ];
  async function read(offset, length) {
    const bytes = new Uint8Array(length);
    for (const [at, part] of parts) {
      const [from, to] = [Math.max(at, offset), Math.min(at + part.length, offset + length)];
      if (from < to) bytes.set(part.subarray(from - at, to - at), from - offset);
    }
    return bytes;
  }
  const file = await openFile({ name: 'large.tif', size: tailAt + tail.length, read });
  const [stack] = file.datasets;
  expect(stack.shape).toEqual([depth, 1024, 1024]);
  const corner = await stack.read([
    [depth - 1, depth],
    [1023, 1024],
    [1022, 1024],
  ]);
  expect([...corner]).toEqual([0, 7]);
});

test('NIfTI puts x to the right, y up and slice 0 on top, around the origin', () => {
  const bytes = encode('nifti', { shape: [3, 4, 5], spacing: [8, 4, 2] });
  const floats = (at, count) => [...new Float32Array(bytes.buffer, at, count)];
  expect([...new Int16Array(bytes.buffer, 40, 4)]).toEqual([3, 5, 4, 3]);
  expect(floats(76, 4)).toEqual([1, 2, 4, 8]);
  expect(floats(280, 12)).toEqual([2, 0, 0, -4, 0, -4, 0, 6, 0, 0, -8, 8]);
  expect(floats(floats(108, 1)[0], 60)).toEqual([...values]);
  expect([bytes[123], ascii(bytes, 344, 348)]).toEqual([0, 'n+1\0']);
});

test('a slab in NIfTI lies where it does in the whole volume', () => {
  const bytes = encode('nifti', { ...header, slab: { first: 6, of: 9 } });
  expect([276, 324].map((at) => viewOf(bytes).getFloat32(at, true))).toEqual([-1, -1]);
});

test('what a format cannot describe is refused', () => {
  expect(() => encode('nifti', { ...header, shape: [40000, 1, 1] })).toThrow(/32767.*40000/);
  for (const side of [1e-10, 0, NaN])
    expect(() => encode('tiff', { ...header, spacing: [1, 1, side] })).toThrow(`size of ${side}.`);
});

test.skipIf(!python)('tifffile, NumPy and nibabel read the values, sizes and places', () => {
  const cwd = scratchFolder();
  for (const [format, { extensions }] of Object.entries(VOLUME_FORMATS))
    writeFileSync(join(cwd, `a${extensions[0]}`), encode(format, { ...header, window: [-1, 50] }));
  const script = `
import json, nibabel, numpy, tifffile
tiff, nifti = tifffile.TiffFile('a.tif'), nibabel.load('a.nii')
pages = numpy.stack([page.asarray() for page in tiff.pages])
arrays = [tiff.asarray(), pages, numpy.load('a.npy'), numpy.asarray(nifti.dataobj).T]
fractions = [tiff.pages[0].tags[name].value for name in ('YResolution', 'XResolution')]
print(json.dumps(dict(
    arrays=[[a.dtype.name, a.shape, a.ravel().tolist()] for a in arrays],
    axes=tiff.series[0].axes, imageJ=tiff.imagej_metadata, sides=[d / n for n, d in fractions],
    faults=nibabel.Nifti1Header.diagnose_binaryblock(open('a.nii', 'rb').read(348)),
    unit=nifti.header.get_xyzt_units()[0], zooms=numpy.array(nifti.header.get_zooms()).tolist(),
    window=[float(nifti.header[name]) for name in ('cal_min', 'cal_max')],
    affines=[a[:3].ravel().tolist() for a in (nifti.get_qform(), nifti.get_sform())])))`;
  const near = (numbers, digits) => numbers.map((number) => expect.closeTo(number, digits));
  const [dz, dy, dx] = header.spacing;
  const affine = near([dx, 0, 0, -2 * dx, 0, -dy, 0, 1.5 * dy, 0, 0, -dz, dz], 9);
  expect(JSON.parse(execFileSync(python, ['-c', script], { cwd }))).toMatchObject({
    arrays: Array.from({ length: 4 }, () => ['float32', [3, 4, 5], [...values]]),
    axes: 'ZYX',
    imageJ: { slices: 3, spacing: dz, unit: 'mm', min: -1, max: 50 },
    sides: near([dy, dx], 11),
    faults: '',
    unit: 'mm',
    zooms: near([dx, dy, dz], 9),
    window: [-1, 50],
    affines: [affine, affine],
  });
});
