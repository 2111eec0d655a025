import './paper.css';
import { Formula } from '../terms/Formula.tsx';
import { manualUrl, PAPER_URL } from '../terms/links.ts';
import { Term } from '../terms/Term.tsx';
import { Counterexamples } from './Counterexamples.tsx';
import { CtFigure } from './CtFigure.tsx';
import { Quadratic } from './Quadratic.tsx';

export default function PaperPage() {
  return (
    <main className="paper-page">
      <div>
        <h2>Chambolle-Pock’s Primal-Dual Method with Mismatched Adjoint</h2>
        <p className="muted">
          The experiments of{' '}
          <a href={PAPER_URL} target="_blank" rel="noreferrer">
            Dirk A. Lorenz and Felix Schneppe’s paper
          </a>
          , computed in this page. The manual’s{' '}
          <a href={manualUrl('theory')} target="_blank" rel="noreferrer">
            Theory
          </a>{' '}
          page says what it proves, and where the studio departs from it.
        </p>
        <p>
          The <Term id="chambolle-pock">Chambolle-Pock</Term> iteration solves{' '}
          <Formula tex="\min_x\, G(x) + F(Ax)" />. Here it is given some{' '}
          <Term id="backprojector">backprojector</Term> <Formula tex="V^*" /> where it should have
          the <Term id="adjoint">adjoint</Term> <Formula tex="A^*" />. In CT,{' '}
          <Formula tex="A = (R, \nabla)" /> stacks the <Term id="projector">projector</Term> and the
          image’s gradient.
        </p>
      </div>
      <Quadratic />
      <Counterexamples />
      <CtFigure />
    </main>
  );
}
