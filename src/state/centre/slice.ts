/** What the trial centres are tried on. */
import type { Scan } from '../../core/scan.ts';
import { isVolume } from '../../core/volume/geometry.ts';
import type { Measurement, Source } from '../../experiment/experiment.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import { same } from '../experiment.ts';

export type SliceOnTrial = NonNullable<ReturnType<typeof sliceOnTrial>>;

const butCentre = (source: Measurement) => ({
  ...source,
  options: { ...source.options, centre: undefined },
});

/** Undefined unless the acquisition is a measured slice that answers `source` in all but its centre. */
export function sliceOnTrial({ source: shown, measured, prepared }: Acquisition, source: Source) {
  const { geometry } = prepared.scan;
  if (!measured || isVolume(geometry) || shown.kind !== 'measured' || source.kind !== 'measured')
    return undefined;
  if (!same(butCentre(shown), butCentre(source))) return undefined;
  const { centre: chosen, binning = 1, columns } = source.options;
  const centre = measured.findings.centre.value;
  return {
    scan: { ...prepared.scan, geometry },
    /** The centre of that scan, and the one that was last chosen. */
    centre,
    current: typeof chosen === 'number' ? chosen : centre,
    binning,
    detector: [columns?.start ?? 0, (columns?.end ?? measured.columns) - 1] as const,
  };
}

/** Goes by the values, since files of one name may differ and a roll is undone about the centre. */
export function haveSameTrials({ scan: a }: SliceOnTrial, { scan: b }: SliceOnTrial): boolean {
  const rays = ({ geometry }: Scan) => ({ ...geometry, centre: undefined });
  return same(rays(a), rays(b)) && areEqual(a.sinogram, b.sinogram) && areEqual(a.mask, b.mask);
}

function areEqual(a?: ArrayLike<number>, b?: ArrayLike<number>): boolean {
  if (a === b) return true;
  if (!a || !b || a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}
