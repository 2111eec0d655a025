/** Which detector rows a slab of a cone was made from, and a digest of what they held. */
import type { Span } from '../../core/space.ts';
import type { VolumeSource } from '../../core/volume/source.ts';
import { digestOf } from '../outputs/stamps.ts';
import { valueDigest } from './resume.ts';

/** Rising numbers as spans of neighbours. */
export function runsOf(numbers: readonly number[]): Span[] {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last?.[1] === number) last[1]++;
    else runs.push([number, number + 1]);
  }
  return runs;
}

export function rowLedger(source: VolumeSource) {
  const digests = new Map<number, string>();
  async function* rows(span: Span, seen?: Set<number>) {
    let row = span[0];
    for await (const data of source.rows(span)) {
      if (!digests.has(row)) digests.set(row, valueDigest(data));
      seen?.add(row);
      row++;
      yield data;
    }
  }
  return {
    /** The same source, which notes the rows that are read through it. */
    watch() {
      const seen = new Set<number>();
      return {
        source: { ...source, rows: (span: Span) => rows(span, seen) },
        rowsRead: () => runsOf([...seen].toSorted((a, b) => a - b)),
      };
    },
    /** Reads the rows that have not passed yet. */
    async digest(spans: readonly Span[]): Promise<string> {
      const all = spans.flatMap(([first, end]) =>
        Array.from({ length: end - first }, (_, i) => first + i),
      );
      for (const span of runsOf(all.filter((row) => !digests.has(row)))) {
        for await (const _ of rows(span));
      }
      return digestOf(all.map((row) => digests.get(row)).join());
    },
  };
}
