/** The formats that can be read. A new one is a reader in a file of its own, and a row here. */
import type { ByteSource } from './dataFile.ts';
import type { Contents } from './dataset.ts';
import {
  followsUserBlock,
  HDF5_SIGNATURE,
  looksLikeBareDicom,
  looksLikeEdf,
  looksLikeMat4,
  looksLikeMetaImage,
  looksLikeMrc,
  looksLikeText,
} from './resemblance.ts';

/** Bytes at a fixed offset, 0 unless given, written one character a byte. */
export type Signature = readonly [bytes: string, offset?: number];

export interface Format {
  /** For people. The versions of one format share it. */
  name: string;
  /** The usual ones, in lower case. They serve messages and never decide the format. */
  extensions: readonly string[];
  /** Any one of them settles the format. */
  signatures?: readonly Signature[];
  /** Weaker evidence, asked only of a file with no known signature. `head` is its first KiB. */
  resembles?: (head: Uint8Array, source: ByteSource) => boolean | Promise<boolean>;
  /** Imports the reader, so that the page fetches only those that it needs. */
  load: () => Promise<(source: ByteSource) => Promise<Contents>>;
}

/** The first row that fits wins. */
export const FORMATS: readonly Format[] = [
  // Before TIFF, because a DICOM preamble may hold a TIFF header.
  {
    name: 'DICOM',
    extensions: ['.dcm', '.dicom'],
    signatures: [['DICM', 128]],
    resembles: looksLikeBareDicom,
    load: async () => (await import('./dicom/dicom.ts')).readDicom,
  },
  {
    name: 'NPY',
    extensions: ['.npy'],
    signatures: [['\x93NUMPY']],
    load: async () => (await import('./npy.ts')).readNpy,
  },
  {
    name: 'NPZ',
    extensions: ['.npz'],
    signatures: [['PK\x03\x04'], ['PK\x05\x06']],
    load: async () => (await import('./npz.ts')).readNpz,
  },
  {
    name: 'TIFF',
    extensions: ['.tif', '.tiff'],
    signatures: [['II*\0'], ['MM\0*'], ['II+\0'], ['MM\0+']],
    load: async () => (await import('./tiff/tiff.ts')).readTiff,
  },
  {
    name: 'PNG',
    extensions: ['.png'],
    signatures: [['\x89PNG']],
    load: async () => (await import('./png.ts')).readPng,
  },
  {
    name: 'JPEG',
    extensions: ['.jpg', '.jpeg'],
    signatures: [['\xff\xd8\xff']],
    load: async () => (await import('./jpeg.ts')).readJpeg,
  },
  {
    name: 'HDF5',
    extensions: ['.h5', '.hdf5', '.hdf', '.nxs', '.nx'],
    signatures: [[HDF5_SIGNATURE]],
    resembles: (_, source) => followsUserBlock(source),
    load: async () => (await import('./hdf5/hdf5.ts')).readHdf5,
  },
  {
    name: 'MAT',
    extensions: ['.mat'],
    signatures: [
      ['\0\x01IM', 124],
      ['\x01\0MI', 124],
    ],
    load: async () => (await import('./mat/mat5.ts')).readMat5,
  },
  {
    name: 'MAT',
    extensions: ['.mat'],
    signatures: [
      ['\0\x02IM', 124],
      ['\x02\0MI', 124],
    ],
    load: async () => (await import('./mat/mat73.ts')).readMat73,
  },
  {
    name: 'MAT',
    extensions: ['.mat'],
    resembles: looksLikeMat4,
    load: async () => (await import('./mat/mat4.ts')).readMat4,
  },
  {
    name: 'Zeiss',
    extensions: ['.txrm', '.xrm', '.txm'],
    signatures: [['\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1']],
    load: async () => (await import('./txrm/txrm.ts')).readTxrm,
  },
  {
    name: 'MRC',
    extensions: ['.mrc', '.mrcs', '.st', '.ali', '.rec'],
    resembles: looksLikeMrc,
    load: async () => (await import('./mrc/mrc.ts')).readMrc,
  },
  {
    name: 'EDF',
    extensions: ['.edf', '.ehf'],
    resembles: looksLikeEdf,
    load: async () => (await import('./edf/edf.ts')).readEdf,
  },
  {
    name: 'compressed MRC or EDF',
    extensions: ['.mrc.gz', '.edf.gz', '.mrc.bz2', '.edf.bz2'],
    signatures: [['\x1f\x8b\x08'], ['1AY&SY', 4]],
    load: async () => (await import('./compressedFile.ts')).readCompressedFile,
  },
  {
    name: 'MetaImage',
    extensions: ['.mha', '.mhd'],
    resembles: looksLikeMetaImage,
    load: async () => (await import('./metaImage/metaImage.ts')).readMetaImage,
  },
  // Last, because it takes any text.
  {
    name: 'CSV',
    extensions: ['.csv', '.tsv', '.txt', '.tlt', '.rawtlt'],
    resembles: looksLikeText,
    load: async () => (await import('./csv/csv.ts')).readCsv,
  },
];

/** Each name once, for messages and hints. */
export const FORMAT_NAMES = [...new Set(FORMATS.map(({ name }) => name))];

/** The format that a file's name promises. */
export function formatByExtension(fileName: string): Format | undefined {
  const name = fileName.toLowerCase();
  return FORMATS.find(({ extensions }) => extensions.some((ending) => name.endsWith(ending)));
}
