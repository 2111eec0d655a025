import { afterEach, expect, test, vi } from 'vitest';
import { InputError } from '../../../src/core/errors.ts';
import { HypothesisError } from '../../../src/core/theory/hypothesis.ts';
import { WorkerClient } from '../../../src/state/workers/client.ts';
import { serve } from '../../../src/state/workers/protocol.ts';

afterEach(() => vi.unstubAllGlobals());

/** What the page catches when a handler throws, with a real message port between the two. */
async function caught(thrown) {
  const { port1: page, port2: worker } = new MessageChannel();
  vi.stubGlobal('addEventListener', worker.addEventListener.bind(worker));
  vi.stubGlobal('postMessage', worker.postMessage.bind(worker));
  serve({ fail: () => Promise.reject(thrown) });
  const error = await new WorkerClient(() => page).call('fail').catch((reason) => reason);
  page.close();
  return error;
}

test.each([new InputError('No views.'), new HypothesisError('The rule', 'λ₂ > 0', 'λ₂ is 0')])(
  'bad input is still an InputError outside its worker: $message',
  async (thrown) => {
    const error = await caught(thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toBe(thrown.message);
  },
);

test('any other fault is not blamed on the input', async () => {
  const error = await caught(new RangeError('Out of memory'));
  expect(error).not.toBeInstanceOf(InputError);
  expect(error.message).toBe('The computation failed: Out of memory');
});

test('a handler that is loaded late answers, and keeps the large arrays that it hands over', async () => {
  const { port1: page, port2: worker } = new MessageChannel();
  const post = vi.fn(worker.postMessage.bind(worker));
  vi.stubGlobal('addEventListener', worker.addEventListener.bind(worker));
  vi.stubGlobal('postMessage', post);
  const image = new Float32Array(2 ** 16).fill(2).subarray(8);
  const result = { copies: [{ image }, { image }], small: Uint8Array.of(1), absent: undefined };
  serve({}, async () => ({ late: () => result }));
  const { copies, small } = await new WorkerClient(() => page).call('late');
  page.close();
  expect(post.mock.calls[0][1].transfer).toHaveLength(2);
  expect(copies[0].image.buffer).not.toBe(copies[1].image.buffer);
  for (const one of [image, copies[0].image, copies[1].image])
    expect([one.length, one.at(-1)]).toEqual([2 ** 16 - 8, 2]);
  expect([...small]).toEqual([1]);
});
