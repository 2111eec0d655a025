import { formatPercent } from '../../core/formatNumber.ts';
import { LAMBDAS, SPARSE_SCAN, tvExperiment } from '../../experiment/story.ts';
import { tvFigure } from '../../state/story/figures.ts';
import { Formula } from '../terms/Formula.tsx';
import { Term } from '../terms/Term.tsx';
import { Figure } from './Figure.tsx';
import { RunNote } from './RunNote.tsx';
import { StopSlider } from './StopSlider.tsx';
import { StudioLink } from './StudioLink.tsx';
import { Tile } from './Tile.tsx';
import { useLiveFigure } from './useLiveFigure.ts';

export function TvFigure() {
  const { value, setValue, shown, frame } = useLiveFigure(tvFigure);
  const { reference, run } = shown?.result ?? {};
  return (
    <Figure
      {...frame}
      title="Why total variation helps"
      text={
        <>
          From {SPARSE_SCAN.views} noisy views FBP is full of streaks, so we look instead for an
          image that fits the data and has little <Term id="tv">total variation</Term>: flat
          regions, with sharp edges between them. The weight <Term id="lambda">λ</Term> strikes the
          balance, since too little keeps the <Term id="noise">noise</Term> and too much wipes out
          the detail.
          <Formula block tex="\min_x\ \tfrac12 \|Rx - z\|^2 + \lambda\,\mathrm{TV}(x)" />
        </>
      }
    >
      <Tile
        title="FBP"
        note={
          reference && (
            <>
              <Term id="error">Error</Term> {formatPercent(reference.filteredError)}
            </>
          )
        }
        label="The filtered backprojection of the sparse, noisy scan"
        picture={reference?.filtered}
      />
      <Tile
        title={shown ? `TV, λ = ${shown.value}` : 'TV'}
        note={run && <RunNote run={run} />}
        label="The TV reconstruction of the same scan"
        picture={run?.image}
      />
      <StopSlider
        label="Weight λ"
        hint="As in the studio, TV is slightly smoothed, and a small penalty on the image’s size is added."
        stops={LAMBDAS}
        value={value}
        onChange={setValue}
      />
      <StudioLink experiment={tvExperiment(value)} />
    </Figure>
  );
}
