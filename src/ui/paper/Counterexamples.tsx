import { useEffect, useState } from 'react';
import { nullSpaceExample, signFlipExample } from '../../core/theory/counterexamples.ts';
import { norm } from '../../core/vector.ts';
import { Plot } from '../plots/Plot.tsx';

const ITERATIONS = 200;
const PER_TICK = 4;
const TICK_MS = 120;

const EXAMPLES = [
  {
    title: 'A flipped sign',
    text: 'Minimise |x| with A = 1 and V = −½. Neither side is strongly convex. The dual sticks at 1, and x moves away from the solution 0 by the same step for ever.',
    start: (exact: boolean) => signFlipExample({ exact }),
  },
  {
    title: 'A blind direction',
    text: 'Minimise ½(x₁ + x₂ − 1)² with V = (1, −1), accelerated. Only F* is strongly convex. V* pushes x where A cannot see it, and x grows like the logarithm of the iteration.',
    start: (exact: boolean) => nullSpaceExample({ exact }),
  },
];

export function Counterexamples() {
  const [round, setRound] = useState(0);
  return (
    <section className="card" aria-labelledby="counterexamples">
      <div className="row">
        <h3 id="counterexamples" className="grow">
          Two counterexamples: without strong convexity, a mismatch can diverge
        </h3>
        <button
          type="button"
          title="Start both from iteration 0"
          onClick={() => setRound(round + 1)}
        >
          Run again
        </button>
      </div>
      <div className="examples">
        {EXAMPLES.map((example) => (
          <Example key={example.title + round} {...example} />
        ))}
      </div>
    </section>
  );
}

function Example({ title, text, start }: (typeof EXAMPLES)[number]) {
  const [sizes, setSizes] = useState<number[][]>([[], []]);
  useEffect(() => {
    const runs = [start(true), start(false)];
    const curves: number[][] = [[], []];
    const timer = setInterval(() => {
      for (let step = 0; step < PER_TICK; step++)
        runs.forEach((run, i) => curves[i].push(norm(run.next().value.x)));
      setSizes(curves.map((curve) => [...curve]));
      if (curves[0].length >= ITERATIONS) clearInterval(timer);
    }, TICK_MS);
    return () => clearInterval(timer);
  }, [start]);
  const x = sizes[0].map((_, i) => i + 1);
  const series = ([0, 1] as const).map((colour) => ({
    name: colour ? 'mismatched' : 'exact',
    colour,
    x,
    y: sizes[colour],
  }));
  return (
    <div className="example">
      <p>{text}</p>
      <Plot chart={{ title: `${title}: ‖x‖`, xTitle: 'iteration', series }} />
    </div>
  );
}
