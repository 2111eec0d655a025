import { expect, test } from 'vitest';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { analyticSinogram } from '../../../src/core/phantoms/phantoms.ts';
import { referenceTo } from '../../../src/experiment/fileReferences.ts';
import { encodePicture } from '../../../src/export/encode.ts';
import { jobs } from '../../../src/live/jobs.ts';

function scanFile(name, phantom) {
  const grid = { beam: 'parallel', width: 48, height: 48, pixelSize: 1, bins: 48, binSize: 1 };
  const values = analyticSinogram(phantom, { ...grid, anglesDeg: equispacedAngles(30, 0, 180) });
  return new File([encodePicture({ width: 48, height: 30, values }, 'npy')], name);
}

async function acquire(file, files, revision) {
  const source = { kind: 'measured', files: [referenceTo(file)], options: {} };
  const glimpses = [];
  const request = { source, backend: 'auto', blank: true, files, revision };
  const { acquisition } = await jobs.acquisition(request, (glimpse) => glimpses.push(glimpse));
  expect(glimpses.map(({ of, picture }) => [of, picture.values])).toEqual([
    ['fbp', acquisition.fbp],
  ]);
  return acquisition;
}

test('a scan that was previewed is not read again, and no other is mistaken for it', async () => {
  const [head, rods] = [scanFile('head.npy', 'shepp-logan'), scanFile('rods.npy', 'resolution')];
  const expected = [await acquire(head, [head], 1), await acquire(rods, [rods], 2)];

  await jobs.previewImport({ files: [head], revision: 1, options: {} });
  const zeroed = new File([new Uint8Array(head.size)], head.name);
  expect(await acquire(head, [zeroed, rods], 3)).toEqual(expected[0]);
  expect(await acquire(rods, [zeroed, rods], 3)).toEqual(expected[1]);
});
