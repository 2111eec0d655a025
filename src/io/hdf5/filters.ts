/** The compression filters that HDF5 lacks. Each is fetched when values that need it are first read. */
import type { Dataset as H5Dataset } from 'h5wasm';
import { quote } from '../../core/errors.ts';
import { DISK_ROOT } from './disk.ts';
import { loadPart, type Library } from './library.ts';

export type Filter = H5Dataset['filters'][number];

/** Filters 1 to 6 are built in: deflate, shuffle, Fletcher32, szip, N-bit and scale-offset. */
const LAST_BUILT_IN = 6;

/** By the HDF Group's numbers. A plugin comes as a data URL, so that every build can carry it. */
// prettier-ignore
const FILTERS: Record<number, [name: string, plugin?: () => Promise<{ default: string }>]> = {
  307: ['bzip2', () => import('h5wasm-plugins/plugins/libH5Zbz2.so?inline')],
  32000: ['LZF', () => import('h5wasm-plugins/plugins/libH5Zlzf.so?inline')],
  32001: ['Blosc', () => import('h5wasm-plugins/plugins/libH5Zblosc.so?inline')],
  32004: ['LZ4', () => import('h5wasm-plugins/plugins/libH5Zlz4.so?inline')],
  32008: ['bitshuffle', () => import('h5wasm-plugins/plugins/libH5Zbshuf.so?inline')],
  32015: ['Zstandard', () => import('h5wasm-plugins/plugins/libH5Zzstd.so?inline')],
  32026: ['Blosc2', () => import('h5wasm-plugins/plugins/libH5Zblosc2.so?inline')],
  305: ['LZO'], 32003: ['Snappy'], 32013: ['ZFP'], 32017: ['SZ'], 32018: ['FCIDECOMP'], 32019: ['JPEG'], 32024: ['SZ3'], 32028: ['SPERR'],
};

/** Blosc's seventh parameter names its codec, and the plugin is built without this one. */
const isSnappyBlosc = ({ id, cd_values: parameters }: Filter) =>
  id === 32001 && parameters[6] === 3;

/** Why values that went through these filters cannot be read, worded to follow the dataset's name. */
export function missingFilter(filters: readonly Filter[]): string | undefined {
  const filter = filters.find(
    (one) => one.id > LAST_BUILT_IN && (!FILTERS[one.id]?.[1] || isSnappyBlosc(one)),
  );
  if (!filter) return undefined;
  const name = FILTERS[filter.id]?.[0] ?? (filter.name ? quote(filter.name) : 'of this number');
  return (
    `needs the HDF5 filter ${name}${isSnappyBlosc(filter) ? ' with Snappy' : ''} (${filter.id}), ` +
    'which is not available. Repack the file with "h5repack -f GZIP=4".'
  );
}

const installed = new Set<number>();

export async function installFilters({ module }: Library, filters: readonly Filter[]) {
  for (const { id } of filters) {
    const [name, plugin] = FILTERS[id] ?? [];
    if (!plugin || installed.has(id)) continue;
    const url = (await loadPart(`the filter ${name}`, plugin)).default;
    if (installed.has(id)) continue;
    const folder = `${DISK_ROOT}/filters`;
    const text = atob(url.slice(url.indexOf(',') + 1));
    const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
    module.FS.mkdirTree(folder);
    module.FS.writeFile(`${folder}/lib${id}.so`, bytes);
    if (installed.size === 0) module.insert_plugin_search_path(folder, 0);
    installed.add(id);
  }
}
