import { formatPercent } from '../../core/formatNumber.ts';
import { extent } from '../../core/vector.ts';
import { VIEW_COUNTS } from '../../experiment/story.ts';
import { counted } from '../../scan/findings.ts';
import { backprojectionFigure } from '../../state/story/figures.ts';
import { Term } from '../terms/Term.tsx';
import { Figure } from './Figure.tsx';
import { StopSlider } from './StopSlider.tsx';
import { Tile } from './Tile.tsx';
import { useLiveFigure } from './useLiveFigure.ts';

export function BackprojectionFigure() {
  const { value, setValue, shown, frame } = useLiveFigure(backprojectionFigure);
  const views = shown && counted(shown.value, 'view');
  return (
    <Figure
      {...frame}
      title="Backprojection smears it back"
      text={
        <>
          Spread each view back along its rays and add them all up, and the object returns, but
          blurred however many views there are. Sharpening each view first gives{' '}
          <Term id="fbp">filtered backprojection</Term>, which is crisp from many views and streaked
          from few.
        </>
      }
    >
      <Tile
        title="Plain"
        note={views && `${views}, scaled to its peak`}
        label="The plain backprojection"
        picture={shown?.result.plain}
        window={shown && [0, extent(shown.result.plain.values)[1]]}
      />
      <Tile
        title="Filtered (FBP)"
        note={
          shown && (
            <>
              {views}, <Term id="error">error</Term> {formatPercent(shown.result.filteredError)}
            </>
          )
        }
        label="The filtered backprojection"
        picture={shown?.result.filtered}
      />
      <StopSlider
        label="Number of views"
        hint="They are spread evenly over half a turn, and have no noise."
        stops={VIEW_COUNTS}
        value={value}
        onChange={setValue}
      />
    </Figure>
  );
}
