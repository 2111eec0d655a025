import type { ReactNode } from 'react';
import { projectorName, sideName } from '../../experiment/names.ts';
import type { Answer } from '../../reconstruction/assess/words.ts';
import { SIDE_NAMES, type SideIndex } from '../../state/experiment.ts';
import { Warnings } from '../controls/Warnings.tsx';
import { digits } from '../format.ts';
import { AdviceButtons } from './AdviceButtons.tsx';
import { GrowingMode } from './GrowingMode.tsx';
import { Measuring } from './Measuring.tsx';
import { SpectrumPicture } from './SpectrumPicture.tsx';
import { useVerdict, type SideVerdict } from './useVerdict.ts';

export function Verdicts() {
  const verdicts = [useVerdict(0), useVerdict(1)];
  // A mismatched side comes first: it is what the verdict is about.
  const order: SideIndex[] = verdicts[0]?.mismatched ? [0, 1] : [1, 0];
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls, so keys must reach it
    <div className="verdicts" tabIndex={0}>
      {order.map((index) => {
        const verdict = verdicts[index];
        return verdict && <SideCard key={index} index={index} verdict={verdict} />;
      })}
    </div>
  );
}

function SideCard({ index, verdict }: { index: SideIndex; verdict: SideVerdict }) {
  const { run, measured, mismatched } = verdict;
  const { norms, pair, growth } = measured;
  const mode = growth?.mode ?? pair?.mode;
  return (
    <section className={`side-verdict side-${index}`} aria-label={`${SIDE_NAMES[index]} verdict`}>
      <div className="row wrap">
        <p className="sided grow">
          {SIDE_NAMES[index]}: {sideName(run.side, run.model, run.acquisition.source)}
        </p>
        <Measuring verdict={verdict} />
      </div>
      <Warnings warnings={norms?.faults.map(({ message }) => message) ?? []} />
      {measured.advice && <AdviceButtons index={index} advice={measured.advice} />}
      {mismatched ? (
        <ol className="answers">
          <Question asks="Does it settle?" answer={verdict.settles}>
            {pair && (
              <div className="evidence">
                <SpectrumPicture found={pair} weights={run.weights} />
                {mode && <GrowingMode run={run} mode={mode} own={Boolean(growth?.mode)} />}
              </div>
            )}
          </Question>
          <Question asks="How far off does it end?" answer={verdict.bias} />
          <Question asks="What does it save?" answer={verdict.saving} />
          <Question asks="What is proved?" answer={verdict.proof}>
            {norms && (
              <p className="muted">
                ‖R‖ = {digits(norms.strip, 5)}, ‖V‖ = {digits(norms.back, 5)} and ‖R − V‖ ={' '}
                {digits(norms.mismatch, 4)}, where R is{' '}
                {run.acquisition.prepared.matrices ? '' : 'the '}
                {projectorName(run.model, run.acquisition.prepared)} and V* the backprojector.
              </p>
            )}
          </Question>
        </ol>
      ) : (
        <div className={`verdict ${verdict.proof.tone}`}>
          <h3>{verdict.proof.headline}</h3>
          <p>{verdict.proof.text}</p>
        </div>
      )}
      <Warnings warnings={run.warnings} />
    </section>
  );
}

function Question({
  asks,
  answer,
  children,
}: {
  asks: string;
  answer: Answer;
  children?: ReactNode;
}) {
  return (
    <li className={`verdict ${answer.tone}`} aria-label={asks}>
      <span className="muted">{asks}</span>
      <h3>{answer.headline}</h3>
      {answer.text && <p>{answer.text}</p>}
      {children}
    </li>
  );
}
