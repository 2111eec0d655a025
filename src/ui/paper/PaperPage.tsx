import './paper.css';
import { Counterexamples } from './Counterexamples.tsx';
import { CtFigure } from './CtFigure.tsx';
import { Quadratic } from './Quadratic.tsx';

export default function PaperPage() {
  return (
    <main className="paper-page">
      <div>
        <h2>Chambolle-Pock’s Primal-Dual Method with Mismatched Adjoint</h2>
        <p className="muted">
          The experiments of Dirk A. Lorenz and Felix Schneppe’s paper, computed in this page. The
          iteration for min G(x) + F(Ax) uses some V* where it should use the adjoint A*.
        </p>
      </div>
      <Quadratic />
      <Counterexamples />
      <CtFigure />
    </main>
  );
}
