/** The controls of a measured scan that the import screen and the studio share. */
import { useState } from 'react';
import { LIMITS } from '../../core/limits.ts';
import type { Findings } from '../../scan/findings.ts';
import type { ScanOptions } from '../../scan/options.ts';
import type { ScanExtent } from '../../scan/reader.ts';
import { NumberField } from '../controls/NumberField.tsx';
import { centreTrack } from './centreTrack.ts';

export interface ScanProps extends Partial<ScanExtent> {
  options: ScanOptions;
  findings: Partial<Findings>;
  edit(changes: ScanOptions): void;
}

const ORIGINS = {
  given: '',
  file: 'From the file. ',
  inferred: 'Inferred. ',
  assumed: 'Assumed. ',
};

/** Why a setting has its value; or, if the user gave it, what it means. */
export function hintFor(finding: Findings[keyof Findings] | undefined, meaning: string): string {
  return !finding || finding.origin === 'given'
    ? meaning
    : ORIGINS[finding.origin] + finding.reason;
}

export function CentreField({
  options,
  findings,
  columns,
  edit,
  explain,
}: ScanProps & { explain?: boolean }) {
  const given = typeof options.centre === 'number' ? options.centre : undefined;
  const value = given ?? findings.centre?.value;
  const [last, setLast] = useState<ReturnType<typeof centreTrack>>();
  if (columns === undefined) return null;
  const track = centreTrack(columns, value, last);
  if (track !== last) setLast(track);
  const meaning = 'Where the axis projects; arcs show it is off.';
  return (
    <NumberField
      label="Centre"
      unit="column"
      hint={explain ? hintFor(findings.centre, meaning) : meaning}
      min={-LIMITS.bins}
      max={2 * LIMITS.bins}
      value={value}
      track={track}
      onChange={(centre) => edit({ centre })}
      auto={{ on: given === undefined, choose: () => edit({ centre: 'auto' }) }}
    />
  );
}

export function SliceField({ options, findings, slices = 1, edit }: ScanProps) {
  const [first, last] = [options.rows?.start ?? 0, (options.rows?.end ?? slices) - 1];
  if (last <= first) return null;
  return (
    <NumberField
      label="Slice"
      unit={`${first} to ${last}`}
      hint={
        findings.beam?.value === 'cone'
          ? 'Only approximate off the source’s plane.'
          : 'Which cross-section of the stack.'
      }
      whole
      min={first}
      max={last}
      value={options.slice ?? findings.slice?.value}
      track={{ from: first, to: last, step: 1 }}
      onChange={(slice) => edit({ slice })}
    />
  );
}

export function EveryField({ options: { every = 1 }, views, edit }: ScanProps) {
  if (views === undefined) return null;
  return (
    <NumberField
      label="Use every"
      unit="n-th view"
      hint={`Fewer of the ${views} views, as at a lower dose.`}
      whole
      min={1}
      max={views}
      value={every}
      track={{ from: 1, to: Math.max(2, Math.min(40, Math.floor(views / 4))), step: 1 }}
      onChange={(next) => edit({ every: next })}
    />
  );
}
