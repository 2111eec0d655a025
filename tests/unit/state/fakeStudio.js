/** The page's state on workers that answer only when a test tells them to. */
import { vi } from 'vitest';

const PICTURE = { width: 1, height: 1, values: Float32Array.of(1) };

export async function fakeStudio({ cores = 8, link = '' } = {}) {
  vi.resetModules();
  vi.useFakeTimers();
  const workers = new Set();
  vi.stubGlobal(
    'Worker',
    class {
      calls = [];
      listeners = {};
      constructor() {
        workers.add(this);
      }
      addEventListener = (type, listener) => (this.listeners[type] = listener);
      postMessage = (call) => this.calls.push({ ...call, worker: this });
      terminate = () => workers.delete(this);
    },
  );
  vi.stubGlobal('navigator', { hardwareConcurrency: cores });
  const browser = fakeHistory(`http://studio.test/#${link}`);
  const state = Object.assign(
    {},
    await import('../../../src/state/address.ts'),
    await import('../../../src/state/experiment.ts'),
    await import('../../../src/state/files.ts'),
    await import('../../../src/state/importer.ts'),
    await import('../../../src/state/notices.ts'),
    await import('../../../src/state/results.ts'),
    await import('../../../src/state/studio.ts'),
    await import('../../../src/state/view.ts'),
  );
  const wait = (ms = 0) => vi.advanceTimersByTimeAsync(ms);
  /** The newest open call of this name in each living worker. */
  const open = (name) =>
    [...workers].flatMap(({ calls }) =>
      calls
        .filter((call) => call.name === name)
        .slice(-1)
        .filter(isOpen),
    );
  function reply(call, kind, rest) {
    call.closed = kind !== 'event';
    call.worker.listeners.message({ data: { id: call.id, kind, ...rest } });
    return wait();
  }
  const answers = {
    emit: (call, value) => reply(call, 'event', { value }),
    resolve: (call, value) => reply(call, 'result', { value }),
    fail: (call) => reply(call, 'error', { message: 'It failed.', badInput: true }),
    glimpse: (call) => answers.emit(call, { of: 'fbp', picture: PICTURE, window: [0, 1] }),
    acquire(call = open('acquisition')[0]) {
      const geometry = { beam: 'parallel', width: 1, height: 1, bins: 1, anglesDeg: [0] };
      const prepared = { scan: { geometry }, of: call.input.source };
      return answers.resolve(call, { acquisition: { prepared }, copies: [prepared, prepared] });
    },
    /** The frame tells what its worker was really asked to solve. */
    frame(call, status = 'running') {
      const { prepared } = call.worker.calls.findLast(({ input }) => input?.prepared).input;
      const points = [{ iteration: (call.frames = (call.frames ?? 0) + 1), seconds: 0 }];
      return answers.emit(call, { status, points, asked: { ...call.input, source: prepared.of } });
    },
    /** Answers whatever is asked, until every run has converged. */
    async finish() {
      for (let round = 0; round < 5; round++) {
        await wait();
        for (const call of open('acquisition')) await answers.acquire(call);
        for (const call of open('start')) await answers.frame(call, 'converged');
      }
    },
  };
  state.followAddress();
  state.startStudio();
  await wait();
  return { ...state, ...answers, browser, open, wait, results: state.useResults.getState };
}

const isOpen = (call) => !call.closed;

function fakeHistory(first) {
  const entries = [{ url: first, state: null }];
  const location = new URL(first);
  const listeners = {};
  function put(state, url, replaced) {
    entries.splice(entries.length - replaced, replaced, { url, state });
    location.href = url;
  }
  vi.stubGlobal('location', location);
  vi.stubGlobal('addEventListener', (type, listener) => (listeners[type] = listener));
  vi.stubGlobal('history', {
    pushState: (state, _title, url) => put(state, url, 0),
    replaceState: (state, _title, url) => put(state, url, 1),
    get state() {
      return entries.at(-1).state;
    },
  });
  return {
    links: () => entries.map(({ url }) => decodeURIComponent(new URL(url).hash.slice(1))),
    visit(link) {
      put(null, `http://studio.test/#${link}`, 0);
      listeners.popstate();
    },
    back() {
      if (entries.length > 1) entries.pop();
      location.href = entries.at(-1).url;
      listeners.popstate();
    },
  };
}
