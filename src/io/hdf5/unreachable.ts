/** A link that leads nowhere is kept in the text, so that no lesser array is taken in its place. */
import type { DataFile } from '../dataFile.ts';
import { passOver, type Contents } from '../dataset.ts';

export const UNREACHABLE = '@unreachable';

/** Also warns of it. `reason` follows the name of the link. */
export function markUnreachable(contents: Contents, path: string, reason: string): void {
  passOver(contents, path, reason);
  contents.text[path + UNREACHABLE] = reason;
}

export function unreachableIn({ text }: DataFile): { name: string; reason: string }[] {
  return Object.keys(text)
    .filter((key) => key.endsWith(UNREACHABLE))
    .map((key) => ({ name: key.slice(0, -UNREACHABLE.length), reason: text[key] }));
}
