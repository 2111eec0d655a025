import '../verdict/verdict.css';
import { useEffect } from 'react';
import { leaveQuadratic, setMismatch, usePaper } from '../../state/paper.ts';
import { NumberField } from '../controls/NumberField.tsx';
import { digits } from '../format.ts';
import type { Series } from '../plots/chart.ts';
import { Plot } from '../plots/Plot.tsx';

/** Below this, float64 rounding takes over from the rate. */
const FLOOR = 1e-16;

export function Quadratic() {
  const mismatch = usePaper((state) => state.mismatch);
  const result = usePaper((state) => state.quadratic);
  useEffect(() => {
    setMismatch();
    return leaveQuadratic;
  }, []);

  const series: Series[] = [];
  if (result) {
    const { toFixedPoint, toMinimiser, predicted, bound } = result;
    const x = toFixedPoint.map((_, i) => i);
    series.push(
      { name: 'to the fixed point x̂', colour: 1, x, y: toFixedPoint },
      { name: 'to the minimiser x*', colour: 0, x, y: toMinimiser },
    );
    if (predicted)
      series.push({
        name: 'predicted rate',
        colour: 'neutral',
        dash: 'dot',
        x,
        y: predicted.map((y) => (y > FLOOR ? y : undefined)),
      });
    if (bound > 0)
      series.push({
        name: 'error bound',
        colour: 'neutral',
        dash: 'dash',
        x: [0, x.length - 1],
        y: [bound, bound],
      });
  }
  return (
    <section className="card experiment" aria-labelledby="quadratic">
      <div className="stack">
        <h3 id="quadratic">A quadratic problem, where everything is known</h3>
        <p>
          Minimise α/2 ‖x‖² + 1/(2β) ‖Ax − z‖² for a random 200 × 400 matrix, with α = 0.15, β = 1,
          κ = 0.01 and V = A + E. Both the minimiser x* and the mismatched fixed point x̂ have closed
          forms.
        </p>
        <NumberField
          label="‖E‖"
          unit="spectral norm"
          hint="The size of the mismatch. The proof holds up to 0.27."
          min={0}
          max={100}
          value={mismatch}
          track={{ from: 0.003, to: 5 }}
          onChange={setMismatch}
        />
        {result && (
          <div className={`verdict ${result.verdict.status}`}>
            <b>{result.verdict.headline}</b>
            <p data-testid="quadratic">
              At ‖E‖ = {result.mismatch}, ‖x̂ − x*‖ = {digits(result.limitDistance)} and the bound is{' '}
              {digits(result.bound)}. The steps are τ = {digits(result.steps.tau)}, σ ={' '}
              {digits(result.steps.sigma)} and ω = {digits(result.steps.omega, 4)}.
            </p>
            <p className="muted">{result.note}</p>
          </div>
        )}
      </div>
      <Plot
        chart={{ title: 'Distance', xTitle: 'iteration', logY: true, series }}
        empty="Computing…"
      />
    </section>
  );
}
