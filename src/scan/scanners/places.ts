/** Where a file lies. Scanners run on Windows, so names are compared in lower case. */
import type { ByteSource } from '../../io/dataFile.ts';
import { baseName } from '../../io/paths.ts';

export function folderOf({ folder, path, blob, name }: ByteSource & { folder?: string }): string {
  if (folder !== undefined) return folder && `${folder}/`;
  const whole = path || (blob as File | undefined)?.webkitRelativePath || name;
  return whole.replaceAll('\\', '/').replace(/[^/]*$/, '');
}

export const nameOf = ({ name }: ByteSource) => baseName(name).toLowerCase();
export const pathOf = (source: ByteSource) => folderOf(source) + nameOf(source);
