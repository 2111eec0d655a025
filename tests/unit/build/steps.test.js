import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runSteps } from '../../../src/build/runSteps.js';
import { STEPS } from '../../../src/build/steps.js';
import { scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();

/** A project with one step, which copies docs/a.md unless that says "bad". */
function project(more = '') {
  const root = mkdtempSync(join(scratch, 'project-'));
  const at = (path) => join(root, path);
  mkdirSync(at('docs'));
  writeFileSync(at('docs/a.md'), 'one');
  writeFileSync(at('docs/b.md'), 'two');
  const script = `fs.copyFileSync('docs/a.md', 'out'); ${more}
    process.exitCode = Number(fs.readFileSync('out', 'utf8') === 'bad');`;
  const steps = [{ name: 'copy', inputs: ['docs'], outputs: ['out'], args: ['-e', script] }];
  function build() {
    let ran = false;
    if (!runSteps(root, steps, () => (ran = true))) return 'failed';
    return ran ? 'built' : 'kept';
  }
  expect(build()).toBe('built');
  return { at, build };
}

test('nothing is built again when only a date has changed', () => {
  const { at, build } = project();
  utimesSync(at('docs/a.md'), 1, 1);
  expect(build()).toBe('kept');
});

test.each([
  ['an edit of the same length', (at) => writeFileSync(at('docs/a.md'), 'eno')],
  ['a new file', (at) => writeFileSync(at('docs/c.md'), '')],
  ['a renamed file', (at) => renameSync(at('docs/b.md'), at('docs/c.md'))],
  ['a deleted output', (at) => rmSync(at('out'))],
  ['an altered output', (at) => writeFileSync(at('out'), 'eno')],
  ['a damaged record', (at) => writeFileSync(at('dist/built.json'), '{')],
])('%s is built again, once', (_, change) => {
  const { at, build } = project();
  change(at);
  expect([build(), build()]).toEqual(['built', 'kept']);
  expect(readFileSync(at('out'))).toEqual(readFileSync(at('docs/a.md')));
});

test('a failure is never taken for a build', () => {
  const { at, build } = project();
  writeFileSync(at('docs/a.md'), 'bad');
  expect([build(), build()]).toEqual(['failed', 'failed']);
});

test('an edit during the build is not lost', () => {
  const { build } = project(`fs.writeFileSync('docs/a.md', 'edited');`);
  expect([build(), build()]).toEqual(['built', 'kept']);
});

test('the page depends on the manual and on the files that it links to', () => {
  expect(STEPS.find(({ name }) => name === 'page').inputs).toEqual(
    expect.arrayContaining(['docs', 'README.md', 'tests/reference/README.md']),
  );
});

test('an unknown step is refused', () => {
  const { status, stderr } = spawnSync(process.execPath, ['src/build/build.js', 'pgae']);
  expect([status, String(stderr)]).toEqual([2, expect.stringMatching(/"pgae" is not a step/)]);
});
