import { planeOf } from '../../core/volume/geometry.ts';
import type { Simulation } from '../../experiment/experiment.ts';
import { setBeam } from '../../state/beam.ts';
import { editSimulation } from '../../state/experiment.ts';
import { useResults } from '../../state/results.ts';
import { Choice } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';
import { GeometryDrawing } from '../geometry/GeometryDrawing.tsx';
import { simulated } from './simulated.ts';

export function GeometrySettings({ simulation }: { simulation: Simulation }) {
  const geometry = useResults((state) => state.acquisition?.prepared.scan.geometry);
  const { beam, order } = simulation;
  return (
    <>
      {geometry && <GeometryDrawing geometry={planeOf(geometry)} />}
      <NumberField
        {...simulated(simulation, 'rangeDeg')}
        label="Angular range"
        unit="degrees"
        hint="Below 180° some edges are never seen."
        track={{ from: 10, to: 360, step: 1 }}
      />
      <Choice
        label="Spacing"
        hint="Equal steps, or steps of the golden section."
        value={order}
        options={{ equispaced: 'Equispaced', golden: 'Golden angle' }}
        onChange={(next) => editSimulation({ order: next })}
      />
      <NumberField
        {...simulated(simulation, 'bins')}
        label="Bins"
        unit="count"
        hint={
          beam === 'cone'
            ? 'Detector cells across, and as many rows.'
            : 'Detector cells; wide ones raise the mismatch.'
        }
      />
      <NumberField
        {...simulated(simulation, 'span')}
        label="Detector"
        unit="image widths"
        hint="Its width at the axis; 1.42 sees the corners."
      />
      <Choice
        label="Beam"
        hint="Parallel rays, or a point source and flat detector. A cone scans a volume."
        value={beam}
        options={{ parallel: 'Parallel', fan: 'Fan', cone: 'Cone' }}
        onChange={(next) => setBeam(simulation, next)}
      />
      {beam !== 'parallel' && (
        <NumberField
          {...simulated(simulation, 'sourceDistance')}
          label="Source"
          unit="image widths"
          hint="Its distance from the axis."
        />
      )}
    </>
  );
}
