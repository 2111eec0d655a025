// Programs that were written against version 1 keep working.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as ct from '../../../src/index.ts';
import * as node from '../../../src/node.ts';
import { phantomScan } from '../../support/scans.js';

const text = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const saved = (name) => JSON.parse(text(`tests/saved/${name}`));

test('every export of version 1 is still there', () => {
  const released = saved('v1-exports.json');
  expect(Object.keys(ct)).toEqual(expect.arrayContaining(released['.']));
  expect(Object.keys(node)).toEqual(expect.arrayContaining(released['./node']));
});

test('the manual explains every export', () => {
  const manual = text('docs/library.md');
  const names = [...Object.keys(ct), ...Object.keys(node)];
  expect(names.filter((name) => !new RegExp(`^\\| [^|]*\`${name}\\b`, 'm').test(manual))).toEqual(
    [],
  );
});

test('an experiment that a program builds in the form of version 1 runs, and makes a link', async () => {
  const experiment = saved('v1.json');
  const { subject, runs } = await ct.runExperiment(experiment);
  expect(Object.keys(subject)).toEqual(
    expect.arrayContaining(['scan', 'survey', 'truncated', 'warnings']),
  );
  expect(Object.keys(subject.survey)).toEqual(['noise', 'range', 'start']);
  expect(Object.keys(runs[0].weights).toSorted()).toEqual(
    Object.keys(experiment.weights).toSorted(),
  );
  expect(ct.experimentFromLink(ct.experimentToLink(experiment))).toEqual(
    ct.parseExperiment(experiment),
  );
});

test('primalValue and dualValue meet at the minimiser', async () => {
  const scan = phantomScan(16, 12);
  const weights = { dataWeight: 1, lambda: 0.3, ridge: 1, epsilon: 0.05, nonnegative: true };
  const strip = ct.referenceProjector(scan.geometry, 'strip');
  const problem = ct.ctProblem(scan, weights, 'exact', ct.createProjector);
  for (const { x, y, iteration } of ct.primalDual(problem, { tau: 0.07, sigma: 0.07, omega: 1 })) {
    if (iteration < 3000) continue;
    const duals = { q: y.subarray(0, strip.rows), p: y.subarray(strip.rows) };
    expect(
      ct.dualValue(duals, scan, weights, strip) / ct.primalValue(x, scan, weights, strip),
    ).toBeCloseTo(1, 5);
    break;
  }
});
