/** What the user must say about a file of bare numbers. */
export const RAW_TYPES = [
  'uint8',
  'int8',
  'uint16',
  'int16',
  'uint32',
  'int32',
  'float32',
  'float64',
] as const;

export interface RawLayout {
  /** Of one file, the slowest axis first. */
  shape: number[];
  type: (typeof RAW_TYPES)[number];
  bigEndian?: boolean;
  /** The bytes before the first value. */
  offset?: number;
}
