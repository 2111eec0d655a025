import { MISMATCHES, mismatchExperiment } from '../../experiment/story.ts';
import { mismatchFigure } from '../../state/story/figures.ts';
import { Formula } from '../terms/Formula.tsx';
import { Term } from '../terms/Term.tsx';
import { Figure } from './Figure.tsx';
import { outcomeOf } from './outcome.ts';
import { RunNote } from './RunNote.tsx';
import { StopSlider } from './StopSlider.tsx';
import { StudioLink } from './StudioLink.tsx';
import { Tile } from './Tile.tsx';
import { useLiveFigure } from './useLiveFigure.ts';

export function MismatchFigure() {
  const { value, setValue, shown, frame } = useLiveFigure(mismatchFigure);
  const { reference, run } = shown?.result ?? {};
  const outcome = run && reference && !frame.outdated ? outcomeOf(run, reference) : undefined;
  return (
    <Figure
      {...frame}
      title="A mismatch, from harmless to divergent"
      text={
        <>
          The search for that image backprojects in every <Term id="iteration">iteration</Term>, and
          here one run does so with a blend <Formula tex="V" /> of the strips <Formula tex="R" />{' '}
          and the lines <Formula tex="S." /> While this <Term id="mismatch">mismatch</Term> is small
          its <Term id="bias">bias</Term> hides in the error that the scan has anyway, but a larger
          one ruins the image, and in the end the run <Term id="diverged">diverges</Term>.
          <Formula block tex="V = R + t\,(S - R)" />
        </>
      }
    >
      <Tile
        className="side-0"
        title="Exact adjoint"
        note={reference && <RunNote run={reference} />}
        label="The TV reconstruction with the exact adjoint"
        picture={reference?.image}
      />
      <Tile
        className="side-1"
        title={shown ? `Mismatched, t = ${shown.value}` : 'Mismatched'}
        note={run && <RunNote run={run} />}
        label="The TV reconstruction with the mismatched backprojector"
        picture={run?.image}
      />
      <StopSlider
        label="Mismatch t"
        hint="At 0 it is the adjoint, at 1 the line backprojector, and beyond that an exaggeration."
        stops={MISMATCHES}
        value={value}
        onChange={setValue}
      />
      <output className={`story-outcome ${outcome?.tone ?? ''}`}>
        <b>{outcome?.headline ?? (frame.busy && 'Running…')}</b> {outcome?.text}
      </output>
      <StudioLink experiment={mismatchExperiment(value)} />
    </Figure>
  );
}
