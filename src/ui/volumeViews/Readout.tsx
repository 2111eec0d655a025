import { digits } from '../format.ts';
import { unitsFor } from '../panels/units.ts';
import { offsetOf, placeOf, type ShownVolume, type Voxel } from './planes.ts';

interface Props {
  volumes: readonly ShownVolume[];
  voxel: Voxel;
  ready: number;
}

/** The values under the crosshair, and its place. */
export function Readout({ volumes, voxel, ready }: Props) {
  const { shape, spacing, unit, step = 1 } = volumes[0];
  const place = Object.entries(placeOf(voxel, volumes[0]));
  return (
    <output className="row wrap grow volume-readout" aria-label="At the crosshair" aria-live="off">
      {volumes.map(({ label, values }, side) => (
        <span key={side}>
          {label ?? 'Value'}{' '}
          <b>{digits(voxel[0] < ready ? values[offsetOf(voxel, shape)] : undefined, 4)}</b>{' '}
          {unitsFor(spacing[2] / step, unit).value}{' '}
        </span>
      ))}
      <span className="muted">
        at {place.map(([name, length]) => `${name} ${digits(length)}`).join(', ')} {unit}
      </span>
    </output>
  );
}
