import { expect, test } from 'vitest';
import { experimentFromLink } from '../../../src/experiment/link.ts';
import { PRESETS } from '../../../src/experiment/presets.ts';
import { settingsForScan } from '../../../src/state/usualSettings.ts';

const source = { kind: 'measured', files: [{ name: 'a.npy', size: 1 }], options: {} };
const AUTO = 'left.tolerance=auto&right.tolerance=auto';

function opened(link, lastBeam, beam) {
  const last = { ...experimentFromLink(`v=2&${link}`), ...(lastBeam && { source }) };
  const { model, sides } = settingsForScan(last, lastBeam, beam);
  return [model.projector, ...sides.map(({ tolerance }) => tolerance)].join(' ');
}

test.each([
  ['source.views=9', undefined, 'parallel', 'strip auto auto'],
  ['source.views=9', undefined, 'fan', 'distance auto auto'],
  ['model.projector=joseph&right.tolerance=0.01', undefined, 'fan', 'joseph auto 0.01'],
  ['model.projector=distance', undefined, 'parallel', 'distance auto auto'],
  [`model.projector=distance&${AUTO}`, 'fan', 'parallel', 'strip auto auto'],
  [AUTO, 'parallel', 'fan', 'distance auto auto'],
  ['left.tolerance=auto', 'fan', 'fan', 'strip auto 0.0003'],
])('after %s on a %s scan, a %s scan gets %s', (link, lastBeam, beam, expected) => {
  expect(opened(link, lastBeam, beam)).toBe(expected);
});

test('a preset’s tolerance is not the user’s choice', () => {
  for (const { experiment } of PRESETS) {
    const { sides } = settingsForScan(experiment, undefined, 'parallel');
    expect(sides.map(({ tolerance }) => tolerance)).toEqual(['auto', 'auto']);
  }
});

test('a side that backprojected with the distance projector stays mismatched', () => {
  const last = experimentFromLink('v=2&right.backprojector=distance');
  expect(settingsForScan(last, undefined, 'fan').sides[1].backprojector).toBe('strip');
});

test.each([
  ['source.views=9', undefined, 'cone', 'strip exact pixel'],
  ['model.projector=distance', 'fan', 'cone', 'strip exact pixel'],
  ['right.backprojector=pixel', 'cone', 'parallel', 'strip exact line'],
  ['right.backprojector=joseph', undefined, 'cone', 'strip exact joseph'],
  ['right.backprojector=line', 'cone', 'cone', 'strip exact line'],
])('after %s on a %s scan, a %s scan gets the pair %s', (link, lastBeam, beam, expected) => {
  const last = { ...experimentFromLink(`v=2&${link}`), ...(lastBeam && { source }) };
  const { model, sides } = settingsForScan(last, lastBeam, beam);
  expect([model.projector, ...sides.map((side) => side.backprojector)].join(' ')).toBe(expected);
});
