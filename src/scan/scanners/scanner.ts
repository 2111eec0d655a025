/** What a reader of a scanner's notes is, and what it gives. */
import type { ByteSource } from '../../io/dataFile.ts';
import type { Metadata } from '../metadata.ts';
import type { Ini } from './ini.ts';

export interface Scanner {
  /** The name of a file of notes. */
  notes: RegExp;
  /** How the projections' names may start. Undefined if the file is not this scanner's after all. */
  prefixes(ini: Ini): (string | undefined)[] | undefined;
  /** The rest of a projection's name. Its group, if it has one, is the projection's number. */
  ending: RegExp;
  /** The paths of files that go with the notes: tables, and flats that were already applied. */
  companions?: RegExp;
  /** The names of previews and finished slices. */
  byproducts?: RegExp;
  read(ini: Ini, beside: Beside): Promise<Acquisition>;
}

export interface Beside {
  /** Further notes of the same scan, such as the copy that a reconstruction leaves. */
  copies: Ini[];
  /** The files in the folder of the notes. */
  files: ByteSource[];
}

/** The scan as the notes have it, in this project's conventions. The images may since have changed. */
export interface Acquisition extends Pick<
  Metadata,
  'binSize' | 'rowSize' | 'sourceOrigin' | 'sourceDetector' | 'centre' | 'centreRow' | 'whiteLevel'
> {
  columns?: number;
  rows?: number;
  views?: Views;
  /** The images are counts of transmitted photons. */
  counts?: boolean;
  /** False where the rotation axis may not run down the images. */
  upright?: boolean;
}

export interface Views {
  count: number;
  /** The number in the first projection's name. */
  first: number;
  /** How many images more than the count are usual: 1 that closes the turn, or −1 if it counts a preview. */
  spare?: 1 | -1;
  /** In degrees, counting views from 0. It may go on past the count. */
  angleOf(view: number): number | undefined;
  /** The file that gives the angles, as a sentence quotes it. */
  from: string;
}

/** A number and a picture's extension. */
export const NUMBERED = /^[_ -]?(\d+)\.(?:tiff?|png|bmp|jpe?g)$/i;
