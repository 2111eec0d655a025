/** Files that were opened together. Each is parsed once, when it is first needed. */
import type { ByteSource, DataFile } from '../../io/dataFile.ts';
import { openImageData } from '../../io/open.ts';
import type { RawLayout } from '../../io/rawLayout.ts';
import { remember } from '../memo.ts';

export function openedFiles(given: readonly ByteSource[]) {
  const sources: ByteSource[] = given.map((source) => ({
    ...source,
    read: (offset, length) => source.read(offset, length),
    beside: async (path) =>
      (await source.beside?.(path)) ??
      sources.find(({ name }) => name === path.split(/[\\/]/).at(-1)),
  }));
  const opened: Promise<DataFile>[] = [];
  const openers = new Map(
    sources.map((source) => [
      source,
      remember((raw?: RawLayout) => {
        const file = openImageData(source, raw);
        opened.push(file);
        return file;
      }),
    ]),
  );
  return {
    sources,
    open: (source: ByteSource, raw?: RawLayout) =>
      (openers.get(source) ?? ((r) => openImageData(source, r)))(raw),
    close() {
      for (const file of opened.splice(0))
        file.then(
          (one) => one.close(),
          () => {},
        );
    },
  };
}
