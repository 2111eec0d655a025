import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openWith } from '../../../src/io/open.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { CLI } from '../../support/cli.js';
import { scratchFolder } from '../../support/files.js';
import { command } from '../../support/inProcess.js';
import { FBP, geometry, put, stackNpy } from '../../support/smallStack.js';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const job = ['reconstruct', put(at('scan.npy'), stackNpy()), ...FBP, '--stack', 'projections'];

const under = (limit, ...args) => [
  '/bin/sh',
  ['-c', `ulimit ${limit}; exec "$@"`, 'sh', process.execPath, ...args.map(String)],
];
const runUnder = (...args) => spawnSync(...under(...args), { encoding: 'utf8' });

describe.skipIf(process.platform !== 'linux')('under ulimit', () => {
  test('-v, workers give the slices of a free run', async () => {
    const slices = ['--slices', '0:4', '--out'];
    const { status, stdout } = runUnder(
      '-v 8000000',
      CLI,
      ...job,
      '--threads',
      2,
      '--json',
      ...slices,
      at('limited/'),
    );
    expect([status, JSON.parse(stdout).slices.length]).toEqual([0, 4]);
    await command(...job, ...slices, at('free/'));
    expect(readFileSync(at('limited/slice_0003.npy'))).toEqual(
      readFileSync(at('free/slice_0003.npy')),
    );
  });

  test('memory that runs out is named, with the exit status of bad input', () => {
    expect(
      runUnder(
        '-v 1500000',
        CLI,
        ...job,
        '--size',
        8192,
        '--pixel-size',
        1,
        '--out',
        at('big.npy'),
      ),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: There is not enough memory/m),
    });
  });

  test.each(['SIGTERM', 'SIGKILL'])('%s ends the work too', async (signal) => {
    const child = spawn(...under('-v 8000000', CLI, 'serve', '--port', 0));
    onTestFinished(() => child.kill());
    const [said] = await Promise.race([once(child.stdout, 'data'), once(child.stderr, 'data')]);
    expect(String(said)).toContain('is at http');
    child.kill(signal);
    // The pipes close only when the process that does the work has ended.
    expect(await once(child, 'close')).toEqual([null, signal]);
  });

  test('the library works with Node’s flag, or names it', () => {
    const library = new URL('../../../dist/node/index.js', import.meta.url);
    const script = `const { reconstruct } = await import('${library}');
      const scan = { geometry: ${JSON.stringify(geometry)}, sinogram: new Float32Array(192).fill(1) };
      console.log(await reconstruct(scan, { method: 'fbp' }).then(() => 'done', String));`;
    const said = (...flags) =>
      runUnder('-v 8000000', ...flags, '--input-type=module', '-e', script).stdout;
    // Later versions of Node see the limit by themselves.
    expect(said()).toMatch(/start Node with --disable-wasm-trap-handler|^done/);
    expect(said('--disable-wasm-trap-handler')).toBe('done\n');
  });

  test('-f, workers stop at the first failed write and leave no draft', () => {
    const { status, stderr } = runUnder(
      '-f 1',
      CLI,
      ...job,
      '--threads',
      2,
      '--slices',
      '0:4',
      '--out',
      at('full/'),
    );
    expect([status, readdirSync(at('full'))]).toEqual([2, []]);
    expect(stderr).toMatch(
      /slice_000[01].npy" cannot be written: it is larger.*0 of 4 slices done/,
    );
  });
});

test('a file that does not fit in memory is not called damaged', async () => {
  const read = async () => new ArrayBuffer(2 ** 52);
  await expect(openWith(read, bytesSource('a.h5', new Uint8Array(1)))).rejects.toThrow(
    '"a.h5" cannot be read: there is not enough memory.',
  );
});
