import { BACKEND_NAMES, type SolverBackend } from '../../backends/names.ts';
import { simulatesCone } from '../../experiment/cone.ts';
import { geometryToTime, timeBackends, useCompute } from '../../state/compute.ts';
import { useExperiment } from '../../state/experiment.ts';
import { usePreferences } from '../../state/preferences.ts';
import { useResults } from '../../state/results.ts';
import { Choice } from '../controls/Choice.tsx';
import { digits } from '../format.ts';

const { wasm, webgpu, webgl2, webasm, cpu } = BACKEND_NAMES;
const SOLVERS = { auto: 'Automatic', wasm, webgpu, webgl2 };

export function ComputeSettings() {
  const solver = usePreferences((state) => state.solver);
  const projection = usePreferences((state) => state.projection);
  const threads = usePreferences((state) => state.threads);
  const own = useExperiment((state) => state.source.matrices !== undefined);
  const cone = useExperiment((state) => simulatesCone(state.source));
  const cores = crossOriginIsolated ? Math.min(64, navigator.hardwareConcurrency) : 1;
  const counts = Array.from({ length: cores }, (_, i) => [`${i + 1}`, `${i + 1}`] as const);
  return (
    <>
      <Choice
        label="Solver"
        hint={
          own
            ? 'No effect: your matrices run on the CPU, on one thread.'
            : cone
              ? 'No effect: a volume iterates on the CPU.'
              : 'Automatic takes the fastest that gives the CPU’s results.'
        }
        value={solver}
        options={SOLVERS}
        onChange={(next) => usePreferences.setState({ solver: next })}
      />
      <Timings />
      <Choice
        label="Simulation"
        hint="What projects the phantom to its sinogram."
        value={projection}
        options={{ ...SOLVERS, webasm, cpu }}
        onChange={(next) => usePreferences.setState({ projection: next })}
      />
      <Choice<string>
        label="Threads"
        unit="per run"
        hint={
          crossOriginIsolated
            ? 'More help on a large slice, if cores are free.'
            : 'This host does not isolate the page, so each run has one.'
        }
        value={String(threads)}
        options={[['auto', 'Automatic'], ...counts]}
        onChange={(next) =>
          usePreferences.setState({ threads: next === 'auto' ? next : Number(next) })
        }
      />
    </>
  );
}

function Timings() {
  const times = useCompute((state) => state.times);
  const timing = useCompute((state) => state.timing);
  const faults = useCompute((state) => state.faults);
  const found = useCompute((state) => state.found);
  const geometry = useResults(geometryToTime);
  return (
    <div className="field">
      <button
        type="button"
        disabled={timing || !geometry}
        onClick={() => geometry && timeBackends(geometry)}
      >
        {timing ? 'Timing…' : 'Time the back ends'}
      </button>
      <ul className="hint plain" aria-label="Timings">
        {Object.entries(times).map(([backend, ms]) => (
          <li key={backend}>
            {BACKEND_NAMES[backend as SolverBackend]}: {digits(ms)} ms per iteration
          </li>
        ))}
        {Object.entries(faults).map(([backend, fault]) => (
          <li key={backend} className="flagged">
            {BACKEND_NAMES[backend as SolverBackend]} is not chosen. {fault}
          </li>
        ))}
        {found && (
          <li>
            Graphics hardware: {found.find(({ hardware }) => hardware)?.renderer ?? 'none found'}
          </li>
        )}
      </ul>
    </div>
  );
}
