/** Files that were opened together. Each is parsed once, when it is first needed. */
import type { ByteSource, DataFile } from '../../io/dataFile.ts';
import { linksAmong } from '../../io/links.ts';
import { renamed } from '../../io/paths.ts';
import type { RawLayout } from '../../io/rawLayout.ts';
import { remember } from '../memo.ts';
import { openAny } from './bareNumbers.ts';
import { placesOf } from './places.ts';

export function openedFiles(given: readonly ByteSource[]) {
  const links = linksAmong(given);
  const sources: ByteSource[] = placesOf(given).map((place, i) => ({
    ...renamed(given[i], place.name),
    ...place,
    async beside(link) {
      const from = given[i];
      const found =
        links.byPath(from, link) ?? (await from.beside?.(link)) ?? links.byName(from, link);
      // A file that is among the opened ones is given as that one, so that it gets no other role.
      return found && (opened.get(found.path ?? found) ?? found);
    },
  }));
  const opened = new Map(given.map((source, i) => [source.path ?? source, sources[i]]));

  const parsed: Promise<DataFile>[] = [];
  const openers = new Map(
    sources.map((source) => [
      source,
      remember((raw?: RawLayout) => {
        const file = openAny(source, raw);
        parsed.push(file);
        return file;
      }),
    ]),
  );
  return {
    sources,
    open: (source: ByteSource, raw?: RawLayout) =>
      (openers.get(source) ?? ((r) => openAny(source, r)))(raw),
    close() {
      for (const file of parsed.splice(0))
        file.then(
          (one) => one.close(),
          () => {},
        );
    },
  };
}
