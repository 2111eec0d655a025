/**
 * Runs calls on several threads over one shared memory. The calling thread writes them into a
 * control block and counts up its round; every thread does its share; the caller waits for all. It
 * blocks while it waits, so in a browser it must itself be a worker.
 */
import type { Call } from './calls.ts';
import { instantiate } from './module.ts';

/** What a pool thread is sent, once. It answers by calling `servePool`. */
export interface ThreadSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  control: SharedArrayBuffer;
  /** Tells the thread its number and its own memory. */
  setThread: Call;
}

/** The platform's way to start a thread. It resolves, once the thread is ready, to a way to end it. */
export type SpawnThread = (setup: ThreadSetup) => Promise<() => void>;

/** Int32 slots of the control block. Waiting threads poll ROUND, so it has a cache line to itself. */
const ROUND = 0;
const PENDING = 16;
const FAILED = 17;
/** From this byte on, float64: the count of numbers, then each call's index, length and values. */
const CALLS_AT = 128;
/** Room for 496 numbers; the longest round has under 100. */
const CONTROL_BYTES = 4096;
/** The round that tells the threads to end. */
const STOPPED = -1;
/**
 * Polls before a thread sleeps: a fraction of a millisecond. Rounds follow each other within
 * microseconds, sooner than a sleeping thread wakes.
 */
const SPINS = 30_000;
/**
 * A thread that was killed cannot say so. The caller gives up on it after a minute plus 20 times
 * its own share of the round, which a thread that is merely slow or starved does not reach.
 */
const timeoutMs = (ownMs: number) => 60_000 + 20 * ownMs;

export interface ThreadPool {
  /** Each thread runs these in order, without waiting for the others between them. */
  run(...calls: Call[]): void;
  stop(): void;
}

export function singleThread(execute: (call: Call) => void): ThreadPool {
  return { run: (...calls) => calls.forEach(execute), stop() {} };
}

export async function startPool(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  [setCaller, ...setOthers]: Call[],
  spawn: SpawnThread,
): Promise<ThreadPool> {
  const control = new SharedArrayBuffer(CONTROL_BYTES);
  const flags = new Int32Array(control);
  const script = new Float64Array(control, CALLS_AT);
  const own = singleThread(instantiate(module, memory, setCaller));
  const started = await Promise.allSettled(
    setOthers.map((setThread) => spawn({ module, memory, control, setThread })),
  );
  function stop(): void {
    Atomics.store(flags, ROUND, STOPPED);
    Atomics.notify(flags, ROUND);
    for (const thread of started) if (thread.status === 'fulfilled') thread.value();
  }
  const refused = started.find((thread) => thread.status === 'rejected');
  if (refused) {
    stop();
    throw refused.reason;
  }

  function run(...calls: Call[]): void {
    const words = calls.flatMap(({ index, values }) => [index, values.length, ...values]);
    script.set([words.length, ...words]);
    Atomics.store(flags, PENDING, setOthers.length);
    Atomics.add(flags, ROUND, 1);
    Atomics.notify(flags, ROUND);
    const start = performance.now();
    own.run(...calls);
    const timeout = timeoutMs(performance.now() - start);
    for (let left; (left = Atomics.load(flags, PENDING)) > 0;) {
      if (!awaitChange(flags, PENDING, left, timeout))
        throw new Error('A solver thread stopped answering.');
    }
    if (Atomics.load(flags, FAILED)) throw new Error('A solver thread crashed.');
  }
  return { run, stop };
}

/** The life of a pool thread. It returns when the pool is stopped. */
export function servePool(
  { module, memory, control, setThread }: ThreadSetup,
  ready: () => void,
): void {
  const flags = new Int32Array(control);
  const script = new Float64Array(control, CALLS_AT);
  const execute = instantiate(module, memory, setThread);
  ready();
  for (let round = 0; ;) {
    awaitChange(flags, ROUND, round, Infinity);
    round = Atomics.load(flags, ROUND);
    if (round === STOPPED) return;
    try {
      for (let at = 1; at <= script[0]; at += 2 + script[at + 1]) {
        execute({
          index: script[at],
          values: [...script.subarray(at + 2, at + 2 + script[at + 1])],
        });
      }
    } catch {
      Atomics.store(flags, FAILED, 1);
    }
    Atomics.sub(flags, PENDING, 1);
    Atomics.notify(flags, PENDING);
  }
}

/** False if the flag still has that value after the timeout. */
function awaitChange(flags: Int32Array, index: number, value: number, timeout: number): boolean {
  for (let spin = 0; Atomics.load(flags, index) === value; spin++) {
    if (spin > SPINS && Atomics.wait(flags, index, value, timeout) === 'timed-out') return false;
  }
  return true;
}
