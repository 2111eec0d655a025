/** Checks of what a caller of the library hands to the readers and writers. */
import { InputError, quote } from '../core/errors.ts';
import type { ByteSource } from './dataFile.ts';

/** An object is named by its class, as its contents may be a whole file. */
export function wrongArgument(subject: string, wanted: string, value: unknown): InputError {
  const isObject = value !== null && ['object', 'function', 'bigint'].includes(typeof value);
  const found = isObject ? `of type ${Object(value).constructor?.name ?? 'Object'}` : quote(value);
  return new InputError(`${subject} must be ${wanted}, but is ${found}.`);
}

export function checkText(subject: string, value: unknown): void {
  if (typeof value !== 'string') throw wrongArgument(subject, 'a string', value);
}

export function checkSource(subject: string, source: ByteSource): void {
  const fits =
    typeof source?.name === 'string' &&
    Number.isSafeInteger(source.size) &&
    source.size >= 0 &&
    typeof source.read === 'function';
  if (!fits) {
    const wanted = 'a source from bytesSource, blobSource or an awaited pathSource';
    throw wrongArgument(subject, wanted, source);
  }
}
