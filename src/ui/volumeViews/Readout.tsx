import { digits } from '../format.ts';
import { offsetOf, type ShownVolume, type Voxel } from './planes.ts';

interface Props {
  volumes: readonly ShownVolume[];
  voxel: Voxel;
  ready: number;
}

/** The values under the crosshair, and its place. */
export function Readout({ volumes, voxel, ready }: Props) {
  const { shape, spacing, unit, firstSlice } = volumes[0];
  const [z, y, x] = voxel.map((index, axis) => ((shape[axis] - 1) / 2 - index) * spacing[axis]);
  // A slab does not know how far it is from the middle of its volume.
  const place = Object.entries({ x: -x, y, ...(!firstSlice && { z }) });
  return (
    <output className="row wrap grow volume-readout" aria-label="At the crosshair">
      {volumes.map(({ label, values }, side) => (
        <span key={side}>
          {label ?? 'Value'}{' '}
          <b>{digits(voxel[0] < ready ? values[offsetOf(voxel, shape)] : undefined, 4)}</b>{' '}
        </span>
      ))}
      <span className="muted">
        at {place.map(([name, length]) => `${name} ${digits(length)}`).join(', ')} {unit}
      </span>
    </output>
  );
}
