import type { Simulation } from '../../experiment/experiment.ts';
import { editSimulation } from '../../state/experiment.ts';
import { useResults } from '../../state/results.ts';
import { Choice } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';
import { GeometryDrawing } from '../geometry/GeometryDrawing.tsx';
import { simulated } from './simulated.ts';

export function GeometrySettings({ simulation }: { simulation: Simulation }) {
  const geometry = useResults((state) => state.acquisition?.prepared.scan.geometry);
  const { beam, order, rangeDeg } = simulation;
  function setBeam(next: Simulation['beam']): void {
    const complete = { parallel: 180, fan: 360 };
    editSimulation({
      beam: next,
      rangeDeg: rangeDeg === complete[beam] ? complete[next] : rangeDeg,
    });
  }
  return (
    <>
      {geometry && <GeometryDrawing geometry={geometry} />}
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
        hint="Detector cells; wide ones raise the mismatch."
      />
      <NumberField
        {...simulated(simulation, 'span')}
        label="Detector"
        unit="image widths"
        hint="Its width at the axis; 1.42 sees the corners."
      />
      <Choice
        label="Beam"
        hint="Parallel rays, or a point source and flat detector."
        value={beam}
        options={{ parallel: 'Parallel', fan: 'Fan' }}
        onChange={setBeam}
      />
      {beam === 'fan' && (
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
