import { Formula } from '../terms/Formula.tsx';
import { dotProductsAt } from './onePixel.ts';

/** Far above float64's rounding, and far below what the figure's decimals show. */
const ROUNDING = 1e-12;

/** The three inner products, and whether the last two equal the first. */
export function DotTest({ angleDeg }: { angleDeg: number }) {
  const { forward, adjoint, mismatched } = dotProductsAt(angleDeg);
  const outcome = (value: number) => (Math.abs(value - forward) < ROUNDING ? 'equal' : 'not equal');
  const products = [
    { tex: 'Rx, z', value: forward },
    { tex: 'x, R^*z', value: adjoint, side: 'side-0', word: outcome(adjoint) },
    { tex: 'x, V^*z', value: mismatched, side: 'side-1', word: outcome(mismatched) },
  ];
  return (
    <dl className="story-dot-test">
      {products.map(({ tex, value, side, word }) => (
        <div key={tex} className={side}>
          <dt>
            <Formula tex={`\\langle ${tex}\\rangle`} />
          </dt>
          <dd>
            <b>{value.toFixed(6).replace('-', '−')}</b> <span>{word}</span>
          </dd>
        </div>
      ))}
    </dl>
  );
}
