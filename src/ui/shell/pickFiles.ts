import { withPath } from '../../state/files.ts';
import { prepareImport } from '../../state/importer.ts';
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
  input.addEventListener('change', () => {
    const files = [...(input.files ?? [])].map((file) => withPath(file, file.webkitRelativePath));
    // The folder that was picked may itself be hidden.
    const isShown = ({ name }: File) =>
      name
        .split('/')
        .slice(folder ? 1 : 0)
        .every((part) => isVisible({ name: part }));
    take(files.filter(isShown));
  });
  input.click();
  prepareImport();
}
