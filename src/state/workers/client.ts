import { InputError } from '../../core/errors.ts';
import { isMissingCode } from '../release/missingCode.ts';
import type { Handlers, Reply, Request } from './protocol.ts';

/** The call was dropped on purpose; there is nothing to tell the user. */
export class Cancelled extends Error {}

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onEvent?(value: unknown): void;
}

/** A worker that starts when it is first called, and again after a crash or a `stop`. */
export class WorkerClient<H extends Handlers> {
  private readonly create: () => Worker;
  private readonly onMissingCode?: () => void;
  private readonly pending = new Map<number, Pending>();
  private worker?: Worker;
  private lastId = 0;

  /** `onMissingCode` hears when the worker's script, or a part that it imports, does not load. */
  constructor(create: () => Worker, onMissingCode?: () => void) {
    this.create = create;
    this.onMissingCode = onMissingCode;
  }

  /** False when the next call starts a new worker, which remembers nothing. */
  get alive(): boolean {
    return this.worker !== undefined;
  }

  call<Name extends keyof H & string>(
    name: Name,
    input: Parameters<H[Name]>[0],
    onEvent?: Parameters<H[Name]>[1],
    transfer: Transferable[] = [],
  ): Promise<Awaited<ReturnType<H[Name]>>> {
    return new Promise((resolve, reject) => {
      const request: Request = { id: ++this.lastId, name, input };
      this.start().postMessage(request, transfer);
      this.pending.set(request.id, { resolve, reject, onEvent } as Pending);
    });
  }

  start(): Worker {
    if (this.worker) return this.worker;
    const worker = this.create();
    worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => this.receive(data));
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      if (worker !== this.worker) return;
      const error = new Error(`A worker crashed: ${event.message || 'its script did not load'}.`);
      if (isMissingCode(error)) this.onMissingCode?.();
      this.stop(error);
    });
    return (this.worker = worker);
  }

  /** Ends the worker, whatever it is doing, and frees its memory. */
  stop(reason: Error = new Cancelled()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.pending.values()) reject(reason);
    this.pending.clear();
  }

  private receive(reply: Reply): void {
    const call = this.pending.get(reply.id);
    if (reply.kind === 'event') return call?.onEvent?.(reply.value);
    this.pending.delete(reply.id);
    if (reply.kind !== 'error') return call?.resolve(reply.value);
    if (isMissingCode(reply.message)) this.onMissingCode?.();
    call?.reject(new (reply.badInput ? InputError : Error)(reply.message));
  }
}
