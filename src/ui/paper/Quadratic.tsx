import '../verdict/verdict.css';
import { useEffect } from 'react';
import { leaveQuadratic, setMismatch, usePaper } from '../../state/paper.ts';
import { NumberField } from '../controls/NumberField.tsx';
import { digits } from '../format.ts';
import type { Series } from '../plots/chart.ts';
import { Plot } from '../plots/Plot.tsx';
import { Formula } from '../terms/Formula.tsx';
import { Term } from '../terms/Term.tsx';

/** Below this, float64 rounding takes over from the rate. */
const FLOOR = 1e-16;

/** A symbol and its value, on one line. */
const Value = ({ of, is }: { of: string; is: string | number }) => (
  <span className="paper-value">
    <Formula tex={of} /> = {is}
  </span>
);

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
          <Formula block tex="\min_x\ \frac{\alpha}{2}\|x\|^2 + \frac{1}{2\beta}\|Ax - z\|^2" />
        </p>
        <p>
          <Formula tex="A" /> is a random 200 × 400 matrix, and <Formula tex="V = A + E" />, with{' '}
          <Formula tex="\alpha = 0.15" />, <Formula tex="\beta = 1" /> and the step parameter{' '}
          <Formula tex="\kappa = 0.01" />. Both the <Term id="minimiser">minimiser</Term>{' '}
          <Formula tex="x^*" /> and the mismatched <Term id="fixed-point">fixed point</Term>{' '}
          <Formula tex="\hat x" /> have closed forms.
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
              At <Value of="\|E\|" is={result.mismatch} />, the distance{' '}
              <Formula tex="\|\hat x - x^*\|" /> is {digits(result.limitDistance)} and its bound{' '}
              {digits(result.bound)}. The <Term id="steps">steps</Term> are{' '}
              <Value of="\tau" is={digits(result.steps.tau)} />,{' '}
              <Value of="\sigma" is={digits(result.steps.sigma)} /> and{' '}
              <Value of="\omega" is={digits(result.steps.omega, 4)} />.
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
