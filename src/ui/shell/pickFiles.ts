import { openFiles } from '../../state/open.ts';

/** Hidden files are a system's own, and never part of a scan. */
export const isVisible = ({ name }: { name: string }) => !name.startsWith('.');

export function pickFiles({
  folder = false,
  take = openFiles as (files: File[]) => unknown,
} = {}): void {
  const input = document.createElement('input');
  input.type = 'file';
  input.multiple = true;
  input.webkitdirectory = folder;
  input.addEventListener('change', () => take([...(input.files ?? [])].filter(isVisible)));
  input.click();
}
