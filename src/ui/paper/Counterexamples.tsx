import { useEffect, useState } from 'react';
import { nullSpaceExample, signFlipExample } from '../../core/theory/counterexamples.ts';
import { norm } from '../../core/vector.ts';
import { Plot } from '../plots/Plot.tsx';
import { Formula } from '../terms/Formula.tsx';
import { Term } from '../terms/Term.tsx';

const ITERATIONS = 200;
const PER_TICK = 4;
const TICK_MS = 120;

const EXAMPLES = [
  {
    title: 'A flipped sign',
    text: (
      <>
        Minimise <Formula tex="|x|" /> with <Formula tex="A = 1" /> and <Formula tex="V = -1/2" />.
        Neither <Formula tex="G" /> nor <Formula tex="F^*" /> is{' '}
        <Term id="strongly-convex">strongly convex</Term>. The dual variable sticks at 1, and{' '}
        <Formula tex="x" /> moves away from the solution 0 by the same step for ever.
      </>
    ),
    start: (exact: boolean) => signFlipExample({ exact }),
  },
  {
    title: 'A blind direction',
    text: (
      <>
        Minimise <Formula tex="\tfrac12 (x_1 + x_2 - 1)^2" /> with <Formula tex="V = (1, -1)" />,
        accelerated. Only <Formula tex="F^*" /> is strongly convex. <Formula tex="V^*" /> pushes{' '}
        <Formula tex="x" /> where <Formula tex="A" /> cannot see it, and <Formula tex="x" /> grows
        like the logarithm of the iteration.
      </>
    ),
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
