import { tgv } from './tgv.ts';
import { tv } from './tv.ts';

export const REGULARISERS = { tv, tgv };

export type RegulariserName = keyof typeof REGULARISERS;
export const REGULARISER_NAMES = Object.keys(REGULARISERS) as RegulariserName[];
