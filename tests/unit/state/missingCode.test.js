import { afterEach, expect, test, vi } from 'vitest';
import { loadPart } from '../../../src/io/hdf5/library.ts';
import { complain, offer, useNotices } from '../../../src/state/notices.ts';
import { isMissingCode } from '../../../src/state/release/missingCode.ts';
import { WorkerClient } from '../../../src/state/workers/client.ts';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
  useNotices.setState({ notices: [] });
});

const GONE = 'Failed to fetch dynamically imported module: http://localhost/assets/a.js';
const notices = () => useNotices.getState().notices;

test('code that did not load is told from other faults, in each browser’s words', async () => {
  const reader = await loadPart('the HDF5 reader', () => Promise.reject('404')).catch((e) => e);
  const missing = [
    new TypeError(GONE),
    'The computation failed: error loading dynamically imported module: http://localhost/a.js',
    'Importing a module script failed.',
    'Unable to preload CSS for http://localhost/assets/a.css',
    reader,
  ];
  expect(missing.filter((error) => !isMissingCode(error))).toEqual([]);
  expect(['A worker crashed: out of cheese.', undefined].some(isMissingCode)).toBe(false);
});

test.each([
  [() => Promise.reject(new TypeError('Failed to fetch')), /server does not answer/],
  [async () => new Response('', { status: 404 }), /server does not answer/],
  [async () => new Response('<h1>Vite</h1>'), /Another app is now served/],
])('all that fails for it makes one notice, with the cause: %#', async (fetch, cause) => {
  const reload = vi.fn();
  vi.stubGlobal('fetch', fetch);
  vi.stubGlobal('location', { pathname: '/', reload });
  for (const topic of ['plots', 'export']) complain(topic, new TypeError(GONE));
  await vi.waitFor(() => expect(notices()).toMatchObject([{ text: expect.stringMatching(cause) }]));
  expect(reload).not.toHaveBeenCalled();
  notices()[0].action.run();
  expect(reload).toHaveBeenCalledOnce();
});

test('a worker reports a part that it could not import, and no other fault', async () => {
  const worker = Object.assign(new EventTarget(), {
    postMessage: ({ id, input: message }) =>
      queueMicrotask(() =>
        worker.dispatchEvent(new MessageEvent('message', { data: { id, kind: 'error', message } })),
      ),
  });
  const heard = vi.fn();
  const client = new WorkerClient(() => worker, heard);
  for (const message of ['Out of memory', GONE])
    await expect(client.call('fail', message)).rejects.toThrow(message);
  expect(heard).toHaveBeenCalledOnce();
});

test('an offer stays', () => {
  vi.useFakeTimers();
  offer('update', 'A new version is ready.', { label: 'Reload', run() {} });
  vi.runAllTimers();
  expect(notices()).toHaveLength(1);
});
