/** What each of the opened files could be picked as, going by what it holds. */
import type { ByteSource, Dataset } from '../../io/dataFile.ts';
import type { RawLayout } from '../../io/rawLayout.ts';
import { isBare } from './bareNumbers.ts';
import { isPaperwork, soundsLikeNotes } from './names.ts';
import { seriesAndSingles } from './numbering.ts';
import type { openedFiles } from './opened.ts';
import { isArray, isVector } from './shapes.ts';

/** `frames` are flats, darks and ray weights. */
export type FileUse = 'data' | 'frames' | 'angles';

/** A log may be a list of angles, but a long one is not worth parsing to find out. */
const MAX_PAPERWORK_BYTES = 2 ** 20;

const isTable = ({ shape }: Dataset) => shape.length === 2 && shape[1] === 2;

/** In the order of the files. Of a series only the first is opened. */
export async function usesOf(
  { sources, open }: ReturnType<typeof openedFiles>,
  raw?: RawLayout,
): Promise<FileUse[][]> {
  async function usesOfFirst([source, next]: ByteSource[]): Promise<FileUse[]> {
    if (isPaperwork(source) && source.size > MAX_PAPERWORK_BYTES) return [];
    const file = await open(source, raw).catch(() => undefined);
    if (!file) return (await awaitsLayout(source, raw)) ? ['data', 'frames'] : [];
    const [array, list] = [file.datasets.some(isArray), file.datasets.some(isVector)];
    const fits = {
      data: array || (list && next !== undefined),
      frames: array || list,
      angles: list || file.datasets.some(isTable),
    };
    return (Object.keys(fits) as FileUse[]).filter((use) => fits[use]);
  }

  const uses = new Map<ByteSource, FileUse[]>();
  for (const members of seriesAndSingles(sources)) {
    const found = await usesOfFirst(members);
    for (const source of members) uses.set(source, found);
  }
  return sources.map((source) => uses.get(source) ?? []);
}

/** Bare numbers open only once their own shape and type are known. */
async function awaitsLayout(source: ByteSource, raw?: RawLayout): Promise<boolean> {
  if (source.size === 0 || soundsLikeNotes(source)) return false;
  return (raw !== undefined || /\.(raw|bin|dat)$/i.test(source.name)) && isBare(source);
}
