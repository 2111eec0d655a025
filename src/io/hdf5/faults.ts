/**
 * h5wasm only prints HDF5's errors, and then returns whatever was in memory. Its throwing handler
 * leaks a file with each error until the module stops working. So the printed report is caught
 * here and thrown once the call has returned.
 */
import { messageOf } from '../../core/errors.ts';
import { damaged, Refusal } from '../refusal.ts';

type Write = (
  stream: { fd: number },
  heap: Int8Array,
  at: number,
  length: number,
  ...rest: unknown[]
) => number;

const STANDARD_ERROR = 2;
/** As JavaScript engines and HDF5 put it. */
const NO_MEMORY = /out of memory|allocation failed|(not|unable to|can't) allocate/i;
/** What HDF5 has printed during the innermost checked call. */
let report: string | undefined;
/** A fault of the platform during that call, which HDF5 would ignore or report as damage. */
let outside: Refusal | undefined;

export function reportFault(fault: Refusal): void {
  outside ??= fault;
}

class OutOfMemory extends Refusal {}

export const outOfMemory = () =>
  new OutOfMemory(
    'cannot be read, because there is not enough memory. Free some, or raise the limit on memory.',
  );

export const isOutOfMemory = (error: unknown) =>
  error instanceof OutOfMemory || NO_MEMORY.test(messageOf(error));

export function watchFaults(fileSystem: object): void {
  const system = fileSystem as { write: Write };
  const write = system.write.bind(system);
  system.write = (stream, heap, at, length, ...rest) => {
    if (stream.fd !== STANDARD_ERROR || report === undefined)
      return write(stream, heap, at, length, ...rest);
    if (report.length < 2 ** 16) report += new TextDecoder().decode(heap.slice(at, at + length));
    return length;
  };
}

/** Runs synchronous library calls, and throws if HDF5 reported a fault in any of them. */
export function checked<Result>(call: () => Result): Result {
  const outer = report;
  report = '';
  try {
    const result = call();
    if (report || outside) throw outside ?? explain(report);
    return result;
  } catch (error) {
    if (isOutOfMemory(error)) throw outOfMemory();
    throw outside ?? (report ? explain(report) : error);
  } finally {
    [report, outside] = [outer, undefined];
  }
}

/** The result of library calls, or undefined if one fails through a fault of the file. */
export function attempt<Result>(call: () => Result): Result | undefined {
  try {
    return checked(call);
  } catch (error) {
    if (isOutOfMemory(error)) throw error;
    return undefined;
  }
}

/** Each fault is reported as a call stack. The innermost line of the first names the cause. */
function explain(text: string): Refusal {
  const first = text.split('HDF5-DIAG')[1] ?? text;
  const sizes = /truncated file: eof = (\d+).*stored_eof = (\d+)/.exec(first);
  if (sizes) return damaged(`it needs ${sizes[2]} bytes but has ${sizes[1]}`);
  if (first.includes('already open for write')) {
    return new Refusal(
      'is still being written, or was not closed. Wait, or run "h5clear -s" on it.',
    );
  }
  const cause = [...first.matchAll(/#\d+: .* in \w+\(\): (.*)/g)].at(-1)?.[1] ?? first;
  if (NO_MEMORY.test(cause)) return outOfMemory();
  return damaged(`HDF5 reports "${cause.slice(0, 120)}"`);
}
