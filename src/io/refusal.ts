import { InputError, messageOf, quote } from '../core/errors.ts';

/** A reader's reason to stop, worded to follow the file's name: "is truncated: …". */
export class Refusal extends Error {}

export const damaged = (detail: string) =>
  new Refusal(`is truncated or damaged: ${detail}. Copy or export it again.`);

/** Whatever a reader or its library threw, as an error that names the file. */
export function asInputError(fileName: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { message } = error instanceof Refusal ? error : damaged(messageOf(error).slice(0, 200));
  return new InputError(`${quote(fileName)} ${message}`, { cause: error });
}
