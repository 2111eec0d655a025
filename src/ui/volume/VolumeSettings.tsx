import './volume.css';
import { useExperiment } from '../../state/experiment.ts';
import { useResults } from '../../state/results.ts';
import { measurementIn, useChoice } from '../../state/volume/choice.ts';
import { useMade } from '../../state/volume/made.ts';
import { takeOffer, usePlan } from '../../state/volume/plan.ts';
import { Segments } from '../controls/Choice.tsx';
import { Action } from '../controls/Popover.tsx';
import { Radiograph } from './Radiograph.tsx';
import { RegionFields } from './RegionFields.tsx';
import { StartButton } from './StartButton.tsx';
import { costWords, methodWord } from './words.ts';

/** The region, the method, what they will take, and the button. */
export default function VolumeSettings() {
  return (
    <section className="volume-settings stack" aria-label="Volume settings">
      <Where />
      <Maker />
      <Start />
    </section>
  );
}

function Where() {
  const outline = usePlan((state) => state.outline);
  const failed = usePlan((state) => state.failure !== undefined);
  const found = useResults((state) => state.acquisition?.measured?.findings.slice.value ?? 0);
  const slice = useExperiment(({ source }) => measurementIn(source)?.options.slice ?? found);
  if (!outline) return failed || <p className="radiograph awaited hint">Reading a radiograph…</p>;
  return (
    <div>
      <Radiograph outline={outline} slice={slice} />
      <p className="hint">Click the slice to tune on; drag the region.</p>
      <RegionFields extent={outline} />
    </div>
  );
}

function Maker() {
  const maker = useChoice((state) => state.maker);
  const model = useExperiment((state) => state.model);
  const sides = useExperiment((state) => state.sides);
  const single = useExperiment((state) => state.single);
  const cone = useResults((state) => state.acquisition?.measured?.findings.beam.value === 'cone');
  const [left, right] = sides.map(({ method }) => methodWord({ ...model, method }, cone));
  return (
    <Segments
      label="Method of the volume"
      hint="A side’s method, model and weights, or filtered backprojection"
      value={maker}
      options={{
        ...(single ? { left } : { left: `Left: ${left}`, right: `Right: ${right}` }),
        fbp: methodWord({ method: 'fbp' }, cone),
      }}
      onChange={(next) => useChoice.setState({ maker: next })}
    />
  );
}

function Start() {
  const { estimate, offers, failure } = usePlan();
  const running = useMade(({ made }) => made?.state === 'running');
  const problem = failure ?? estimate?.refusal;
  return (
    <>
      <div className="field">
        <StartButton />
        <p className="hint" data-testid="volume-cost">
          {estimate ? costWords(estimate) : !failure && 'Estimating time and memory…'}
          {estimate?.toFile && !problem && '. It is too large to hold, so a thinned copy is shown.'}
        </p>
      </div>
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
      {!running &&
        offers?.map((offer) => (
          <Action
            key={offer.label}
            label={offer.label}
            hint={costWords(offer)}
            run={() => takeOffer(offer)}
          />
        ))}
    </>
  );
}
