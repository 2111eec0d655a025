import { Command } from 'commander';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { addAuditCommand } from '../../../src/cli/audit.ts';
import { InputError } from '../../../src/core/errors.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { pairNorms } from '../../../src/core/theory/mismatch.ts';
import { square } from '../../support/geometries.js';
import { market } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'audit-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const matrix = (name, ...lines) => file(name, market('coordinate real general', ...lines));
const A = matrix('A.mtx', '2 3 2', '1 1 3', '2 3 4');
const V = matrix('V.mtx', '2 3 2', '1 1 3.5', '2 3 4');
const B = matrix('B.mtx', '3 2 2', '1 1 3.5', '3 2 4');
const geometry = square(16, 9);
const G = file('G.json', JSON.stringify(geometry));

async function run(...words) {
  const program = new Command().exitOverride();
  addAuditCommand(program);
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    await program.parseAsync(['audit', ...words], { from: 'user' });
    return write.mock.calls.map(([text]) => text).join('');
  } finally {
    write.mockRestore();
  }
}
const report = async (...words) => JSON.parse(await run(...words, '--json'));
const convex = ['--gamma-g', '1', '--gamma-f', '2'];

test('two matrices give their norms, a verdict and steps, either way round', async () => {
  const found = await report(A, V, ...convex);
  expect(found.normA).toBeCloseTo(4, 10);
  expect(found.mismatch).toBeCloseTo(0.5, 10);
  expect([found.verdict.status, found.steps.rule]).toEqual(['guaranteed', 'existence']);
  expect(await report(A, B, '--transposed', ...convex)).toEqual(found);
  const text = await run(A, V, ...convex);
  expect(text).toMatch(/‖R − V‖ +0\.5 \(12\.5% of ‖R‖\)\n +dot test/);
  expect(text).toContain(`τ         ${found.steps.tau}\n`);
});

test('a failed condition gives its factor and no steps', async () => {
  const text = await run(A, V, '--gamma-g', '0.1', '--gamma-f', '1');
  expect(text).toMatch(/fails by a factor of 5\n.*≥ 0\.511[^]*none are known/);
  expect(await run(A, V)).toMatch(/set it with --gamma-g[^]*not strongly convex/);
});

test('named projectors agree with the reference ones', async () => {
  const found = await report('--geometry', G, '--projector', 'joseph', '--backprojector', 'pixel');
  const expected = pairNorms(...['joseph', 'pixel'].map((k) => referenceProjector(geometry, k)));
  for (const name in expected) expect(found[name] / expected[name]).toBeCloseTo(1, 4);
  const exact = await report('--geometry', G, '--backprojector', 'exact', ...convex);
  expect([exact.mismatch, exact.steps.rule]).toEqual([0, 'algorithm-3']);
});

test('a square matrix that fits better transposed gets a warning', async () => {
  const pair = [matrix('U.mtx', '2 2 1', '1 2 1'), matrix('L.mtx', '2 2 1', '2 1 1')];
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  expect((await report(...pair)).warnings).toEqual([expect.stringMatching(/add --transposed/)]);
  expect((await report(...pair, '--transposed')).warnings).toEqual([]);
  stderr.mockRestore();
});

test.each([
  [[A, B], /is 2 × 3 but .* is 3 × 2; it must be 2 × 3.*add --transposed/],
  [[A, V, '--transposed'], /must be 3 × 2.*leave out --transposed/],
  [[A], /either two matrix files/],
  [['--geometry', G], /--backprojector NAME/],
  [[A, V, '--geometry', G], /no mixture/],
  [[A, join(folder, 'absent')], /no such file/],
  [[A, G], /neither Matrix Market/],
  [[A, V, '--gamma-g', '0,5'], /--gamma-g .*"0,5"/],
  [[A, V, '--gamma-f', '-1'], /--gamma-f .*"-1"/],
])('bad input %#', async (words, message) => {
  const error = await run(...words).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
