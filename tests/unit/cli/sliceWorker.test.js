import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../support/files.js';

const folder = scratchFolder();

test('a file that is gone when a worker starts is bad input, and no crash', async () => {
  const workerData = {
    input: { paths: [join(folder, 'gone.npy')], options: {} },
    settings: {},
    output: { out: folder },
    threads: 1,
  };
  const worker = new Worker(new URL('../../../dist/node/nodeSlices.js', import.meta.url), {
    workerData,
  });
  onTestFinished(() => worker.terminate());
  const answer = once(worker, 'message');
  // The first slice comes late, so that nothing is waiting if the file is opened at once.
  await Promise.race([answer, setTimeout(500)]);
  worker.postMessage(0);
  expect(await answer).toEqual([{ problem: expect.stringMatching(/gone.npy.*no such file/) }]);
});
