import { describe, expect, test } from 'vitest';
import { experimentFromLink } from '../../../src/experiment/link.ts';
import { PRESETS } from '../../../src/experiment/presets.ts';
import { leadOf } from '../../../src/ui/compare/leadWords.ts';
import { outcomeOf } from '../../../src/ui/compare/outcomeWords.ts';

const textOf = (phrase) => phrase.map((part) => part.text ?? part).join('');
const lead = (fields, extent) => textOf(leadOf(experimentFromLink(`v=2&${fields}`), extent));
const MEASURED =
  'source.kind=measured&source.files=[{"name":"walnut.h5","size":9}]&source.options={}';

describe('what is being compared', () => {
  test('the first screen names the object, the method and the one difference', () => {
    const phrase = leadOf(PRESETS[0].experiment);
    expect(textOf(phrase)).toBe(
      'Two CT reconstructions by TV of the Shepp-Logan phantom from 40 views differ in one step: the left spreads the data back with the exact adjoint, the right with a mismatched backprojector (line).',
    );
    expect(phrase.flatMap(({ term }) => term ?? [])).toEqual([
      'tv',
      'phantom',
      'view',
      'adjoint',
      'mismatch',
      'backprojector',
    ]);
  });

  test.each([
    [
      'left.backprojector=joseph&right.backprojector=exact',
      /one step: the left .* mismatched backprojector \(Joseph\), the right with the exact/,
    ],
    ['right.blend=3&right.correctEvery=5', /one step.*\(line, t = 3, corrected\)/],
    [
      'right.method=sirt',
      /left TV with the exact adjoint, and on the right SIRT with a mismatched/,
    ],
    ['right.method=fbp&right.window=hann', /on the right FBP \(hann\)\.$/],
    ['model.projector=line', /^(?!.*(mismatched|one step))/],
    ['right.blend=0', /^(?!.*(mismatched|one step))/],
    ['right.steps=scalar', /^(?!.*one step)/],
    ['model.regulariser=tgv', /reconstructions by TGV of/],
  ])('%s', (fields, words) => expect(lead(fields)).toMatch(words));

  test('a measured scan has its name, slice and views, as far as they are known', () => {
    expect(lead(`${MEASURED}&single=true`, { views: 1, slice: 0 })).toMatch(
      /^A reconstruction of slice 0 of “walnut” from 1 view: .* by TV\.$/,
    );
    expect(lead(MEASURED)).toMatch(/^Two CT reconstructions by TV of “walnut” differ/);
  });
});

describe('what came out', () => {
  /** The right image is 2% from the left one. */
  function outcome(fields, ...ends) {
    const { source, model, weights, sides } = experimentFromLink(`v=2&${fields}`);
    const runs = ends.map(({ status = 'converged', ...last }, i) => ({
      acquisition: { source },
      model,
      settings: weights,
      side: sides[i],
      status,
      image: Float32Array.of(last.value ?? 1 + 0.02 * i),
      curve: [{ iteration: 12, residual: 0.013, objective: 5, ...last }],
    }));
    return textOf(outcomeOf(runs));
  }

  test('a smaller error of the mismatched image is explained', () => {
    expect(outcome('', { error: 0.0475 }, { error: 0.0454 })).toMatch(
      /^The mismatched image is 2% from the exact one, yet nearer the phantom \(error 4.54% against 4.75%\): the exact run finds the lowest objective, which is not the lowest error/,
    );
  });

  test.each([
    [
      '',
      { error: 0.04 },
      { error: 0.05 },
      /and further from the phantom \(error 5.00% against 4.00%\)\.$/,
    ],
    ['', { error: 0.04 }, { error: 0.040001 }, /both have an error of 4.00%\.$/],
    ['', { value: 1 }, { value: 1 }, /^The two images are the same\.$/],
    [
      'left.backprojector=line&right.backprojector=exact',
      { error: 0.04 },
      { error: 0.05 },
      /yet nearer the phantom \(error 4.00% against 5.00%\)/,
    ],
    [
      'right.method=sirt',
      { error: 0.05 },
      { error: 0.04, status: 'limit' },
      /^The right image is 2% from the left one, and nearer the phantom \([^:]*$/,
    ],
    [
      'left.method=sirt&right.method=sirt',
      { error: 0.05 },
      { error: 0.04 },
      /is not the phantom either/,
    ],
    [
      '',
      { error: 0.05, status: 'limit' },
      { error: 0.04 },
      /^Stopped before converging(?!.*objective)/,
    ],
    [
      '',
      {},
      { status: 'diverged' },
      /^The mismatched run diverged after 12 iterations.*the exact one did not/,
    ],
    ['', { status: 'diverged' }, {}, /^The exact run diverged.*the mismatched one did not/],
    ['', { error: 0.05, objective: 6 }, { error: 0.04 }, /is not the phantom either/],
    ['', { status: 'diverged' }, { status: 'diverged' }, /^Both runs diverged/],
    [MEASURED, {}, {}, /no phantom to tell which is nearer/],
  ])('%s %j %j', (fields, left, right, words) =>
    expect(outcome(fields, left, right)).toMatch(words),
  );

  test.each([
    ['', {}, /^TV converged and leaves a residual of 1.3% of the data: raise λ/],
    ['', { status: 'limit' }, /^TV stopped before converging/],
    ['', { status: 'diverged' }, /^TV diverged after 12 iterations/],
    ['left.method=cgls', { status: 'limit' }, /^CGLS leaves a residual of 1.3% of the data\.$/],
  ])('alone: %s %j', (fields, end, words) => expect(outcome(fields, end)).toMatch(words));
});
