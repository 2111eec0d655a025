/** Calls to a worker that can report as they go. Both ends are typed by the worker's handlers. */
import { InputError, messageOf } from '../../core/errors.ts';
import { buffersOf, withOwnArrays } from './transfer.ts';

/** Each takes one argument and a function to report with. */
export type Handlers = Record<string, (input: never, emit: never) => unknown>;

export interface Request {
  id: number;
  name: string;
  input: unknown;
}

export type Reply =
  | { id: number; kind: 'event' | 'result'; value: unknown }
  | { id: number; kind: 'error'; message: string; badInput: boolean };

/** Makes this worker answer with the handlers. `others` are loaded when one of them is called. */
export function serve(handlers: Handlers, others = async () => handlers): void {
  function reply(message: Reply): void {
    const copy = withOwnArrays(message);
    postMessage(copy, { transfer: buffersOf(copy) });
  }
  addEventListener('message', async ({ data: { id, name, input } }: MessageEvent<Request>) => {
    const emit = (value: unknown) => reply({ id, kind: 'event', value });
    try {
      const handler = handlers[name] ?? (await others())[name];
      reply({ id, kind: 'result', value: await handler(input as never, emit as never) });
    } catch (error) {
      // An error's class does not survive the way out of a worker.
      const badInput = error instanceof InputError;
      const message = badInput ? error.message : `The computation failed: ${messageOf(error)}`;
      reply({ id, kind: 'error', message, badInput });
    }
  });
}
