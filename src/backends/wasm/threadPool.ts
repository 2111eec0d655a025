/**
 * Runs each kernel on several threads over one shared memory. The leader writes the calls into a
 * control block and bumps its round; every thread does its share; the leader waits for all. It
 * blocks while it waits, so in a browser the leader must itself be a worker.
 */
import { instantiate, KERNEL_NAMES, type KernelName, type Kernels } from './kernels.ts';

export type Call = [name: KernelName, ...args: number[]];

/** What a pool thread is sent, once. It answers by calling `servePool`. */
export interface ThreadSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  control: SharedArrayBuffer;
  seat: number[];
}

/** The platform's way to start a thread. It resolves, once the thread is ready, to a way to end it. */
export type SpawnThread = (setup: ThreadSetup) => Promise<() => void>;

const ROUND = 0;
const PENDING = 16;
const FAILED = 17;
const CALLS_AT = 128;
const CONTROL_BYTES = 1024;
const DISMISSED = -1;
/** Kernels follow each other within microseconds, sooner than a sleeping thread wakes. */
const SPINS = 30_000;
/** A thread that was killed cannot say so. The leader gives up after this long, plus 20 times its own share. */
const PATIENCE_MS = 60_000;

export interface ThreadPool {
  run(...calls: Call[]): void;
  dismiss(): void;
}

export function singleThread(kernels: Kernels): ThreadPool {
  return {
    run(...calls) {
      for (const [name, ...args] of calls) kernels[name](...args);
    },
    dismiss() {},
  };
}

export async function startPool(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  [ownSeat, ...seats]: number[][],
  spawn: SpawnThread,
): Promise<ThreadPool> {
  const control = new SharedArrayBuffer(CONTROL_BYTES);
  const flags = new Int32Array(control);
  const script = new Float64Array(control, CALLS_AT);
  const own = singleThread(instantiate(module, memory, ownSeat));
  const started = await Promise.allSettled(
    seats.map((seat) => spawn({ module, memory, control, seat })),
  );
  function dismiss(): void {
    Atomics.store(flags, ROUND, DISMISSED);
    Atomics.notify(flags, ROUND);
    for (const thread of started) if (thread.status === 'fulfilled') thread.value();
  }
  const refused = started.find((thread) => thread.status === 'rejected');
  if (refused) {
    dismiss();
    throw refused.reason;
  }

  function run(...calls: Call[]): void {
    const words = calls.flatMap(([name, ...args]) => [
      KERNEL_NAMES.indexOf(name),
      args.length,
      ...args,
    ]);
    script.set([words.length, ...words]);
    Atomics.store(flags, PENDING, seats.length);
    Atomics.add(flags, ROUND, 1);
    Atomics.notify(flags, ROUND);
    const start = performance.now();
    own.run(...calls);
    const patience = PATIENCE_MS + 20 * (performance.now() - start);
    for (let left; (left = Atomics.load(flags, PENDING)) > 0;) {
      if (!awaitChange(flags, PENDING, left, patience))
        throw new Error('A solver thread stopped answering.');
    }
    if (Atomics.load(flags, FAILED)) throw new Error('A solver thread crashed.');
  }
  return { run, dismiss };
}

/** The life of a pool thread. It returns when the pool is dismissed. */
export function servePool({ module, memory, control, seat }: ThreadSetup, ready: () => void): void {
  const flags = new Int32Array(control);
  const script = new Float64Array(control, CALLS_AT);
  const kernels = instantiate(module, memory, seat);
  ready();
  for (let round = 0; ;) {
    awaitChange(flags, ROUND, round, Infinity);
    round = Atomics.load(flags, ROUND);
    if (round === DISMISSED) return;
    try {
      for (let at = 1; at <= script[0]; at += 2 + script[at + 1]) {
        kernels[KERNEL_NAMES[script[at]]](...script.subarray(at + 2, at + 2 + script[at + 1]));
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
