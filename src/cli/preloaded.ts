import type { LoadedScan } from '../scan/reader.ts';
import type { openInput } from './scanInput.ts';

export type OpenedInput = Awaited<ReturnType<typeof openInput>>;

/** The input as `reconstructSlice` takes it, for a slice that has been loaded already. */
export const preloaded = (opened: OpenedInput, loaded: LoadedScan): OpenedInput => ({
  ...opened,
  reader: { ...opened.reader, load: async () => loaded },
});
