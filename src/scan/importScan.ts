import type { ByteSource } from '../io/dataFile.ts';
import type { ScanReader } from './reader.ts';

export type * from './findings.ts';
export type * from './reader.ts';

export declare function openScan(sources: readonly ByteSource[]): Promise<ScanReader>;
