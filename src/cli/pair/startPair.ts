/** A projector and a backprojector in another process, as synchronous functions. */
import { once } from 'node:events';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { startWorker } from '../../backends/wasm/nodeWorker.ts';
import { InputError, quote } from '../../core/errors.ts';
import { imageLength, sinogramLength } from '../../core/geometry.ts';
import { checkLength } from '../../core/operators/operator.ts';
import { parseAnyGeometry } from '../../core/parseGeometry.ts';
import type { OperatorPair } from '../../core/solvers/primalDual.ts';
import { pixelCount } from '../../core/space.ts';
import { numberIn, validate } from '../../core/validate.ts';
import type { Vector } from '../../core/vector.ts';
import { dataShapeOf, isVolume, shapeOf, type AnyGeometry } from '../../core/volume/geometry.ts';
import type { Letter } from './conversation.ts';
import type { PairRequest, PairWork } from './pairWorker.ts';

export interface ProcessPair extends OperatorPair {
  /** How often the command has been called. */
  readonly calls: number;
  /** Ends the command, and whatever it has started. */
  close(): Promise<void>;
}

/** In seconds. */
export const TIMEOUTS = { min: 0.01, max: 1e6 };
/** An input above this may overflow float32 in a sound operator, as in a run that diverges. */
const LARGEST_INPUT = 1e30;
/** The thread reports a timeout itself. This much later, it is taken to have failed. */
const BACKSTOP_SECONDS = 60;

/** Time to import a toolbox, and a second for each million pixels × views. */
function defaultTimeout(geometry: AnyGeometry): number {
  return 30 + Math.floor((imageLength(geometry) * geometry.anglesDeg.length) / 1e6);
}

/** Starts `command` through the shell. `timeout` is in seconds, for each call. */
export async function startPair(
  command: string,
  geometry: AnyGeometry,
  options: { timeout?: number } = {},
): Promise<ProcessPair> {
  if (typeof command !== 'string' || command.trim() === '') {
    throw new InputError(`The pair’s command must be a shell command, but is ${quote(command)}.`);
  }
  const [rows, columns] = [sinogramLength(parseAnyGeometry(geometry)), imageLength(geometry)];
  const { timeout = defaultTimeout(geometry) } = options;
  validate(numberIn(TIMEOUTS.min, TIMEOUTS.max), timeout, 'The pair’s timeout');
  const values = new Float32Array(new SharedArrayBuffer(4 * Math.max(rows, columns)));
  const done = new Int32Array(new SharedArrayBuffer(4));
  const { port1: faults, port2 } = new MessageChannel();
  const work: PairWork = { command, timeout, values, done, faults: port2 };
  const worker = startWorker('nodePair', work, [port2]);
  await once(worker, 'message');
  worker.unref();

  let calls = 0;
  let fault: string | undefined;
  let closing: Promise<void> | undefined;
  const send = (request: PairRequest) => worker.postMessage(request);

  function ask(letter: Letter, input: Vector, outputs: number): string | undefined {
    values.set(input);
    Atomics.store(done, 0, 0);
    send({ letter, inputs: input.length, outputs });
    const deadline = performance.now() + 1000 * (timeout + BACKSTOP_SECONDS);
    // The last call's notification may come late, so the flag itself decides.
    while (Atomics.load(done, 0) === 0) {
      if (Atomics.wait(done, 0, 0, deadline - performance.now()) === 'timed-out') {
        return `hangs: it did not finish its answer to call ${calls} within the timeout of ${timeout} s.`;
      }
    }
    return receiveMessageOnPort(faults)?.message ?? nonFiniteFault(letter, input, outputs);
  }

  function nonFiniteFault(letter: Letter, input: Vector, outputs: number): string | undefined {
    let at = 0;
    while (at < outputs && Number.isFinite(values[at])) at++;
    if (at === outputs || input.some((value) => !(Math.abs(value) < LARGEST_INPUT)))
      return undefined;
    const [half, shape, axes] =
      letter === 'F'
        ? [
            'projector',
            dataShapeOf(geometry),
            ['view', ...(isVolume(geometry) ? ['row'] : []), 'bin'],
          ]
        : [
            'backprojector',
            shapeOf(geometry),
            [...(isVolume(geometry) ? ['slice'] : []), 'row', 'column'],
          ];
    const place = axes.map(
      (axis, i) => `${axis} ${Math.floor(at / pixelCount(shape.slice(i + 1))) % shape[i]}`,
    );
    return `answered with ${values[at]} at call ${calls} (${letter}, the ${half}), in ${place.join(', ')}. Every value must be finite.`;
  }

  const half =
    (letter: Letter, inputs: number, outputs: number) => (input: Vector, out: Vector) => {
      checkLength('The pair’s input', input, inputs);
      if (!fault) {
        calls++;
        fault = ask(letter, input, outputs);
      }
      if (fault) throw new InputError(`The pair’s command ${fault}`);
      out.set(values.subarray(0, outputs));
    };

  async function close(): Promise<void> {
    fault ??= 'has been closed.';
    worker.ref();
    send('close');
    await once(worker, 'message');
    await worker.terminate();
  }

  return {
    rows,
    columns,
    forward: half('F', columns, rows),
    backproject: half('B', rows, columns),
    get calls() {
      return calls;
    },
    close: () => (closing ??= close()),
  };
}
