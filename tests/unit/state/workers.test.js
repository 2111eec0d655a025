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
