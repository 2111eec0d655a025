import { SIMULATION_BOUNDS, type Simulation } from '../../experiment/experiment.ts';
import { editSimulation } from '../../state/experiment.ts';

/** What a NumberField needs to edit a number of the simulation, within the bounds that links have. */
export function simulated(simulation: Simulation, name: keyof typeof SIMULATION_BOUNDS) {
  return {
    ...SIMULATION_BOUNDS[name],
    value: simulation[name],
    onChange: (value: number) => editSimulation({ [name]: value }),
  };
}
