import './centre.css';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useEffect } from 'react';
import { imagePicture, type Picture } from '../../core/picture.ts';
import { STEPS } from '../../state/centre/strip.ts';
import { moveTrials, useTrials, watchTrials } from '../../state/centre/trials.ts';
import { showWhole, useView } from '../../state/view.ts';
import { Segments } from '../controls/Choice.tsx';
import { IconButton } from '../controls/IconButton.tsx';
import { usePanel } from '../panels/panels.ts';
import { closeUp, closeZoom } from './closeUp.ts';
import { TrialTile } from './TrialTile.tsx';

/** With decimals, as an object would list its whole-number keys first. */
const STEP_LABELS = Object.fromEntries(STEPS.map((step) => [step.toFixed(2), String(step)]));

export function CentreTab() {
  useEffect(watchTrials, []);
  const { step, slice, strip, images, failure } = useTrials();
  const { layer, window, colours } = usePanel('fbp');
  return (
    <div className="centre-tab">
      <div className="row wrap">
        <span className="muted">Step</span>
        <Segments
          label="Step"
          hint="Columns from one trial to the next"
          value={step.toFixed(2)}
          options={STEP_LABELS}
          onChange={(next) => moveTrials({ step: Number(next), shift: 0 })}
        />
        <IconButton
          icon={ChevronLeft}
          label="Lower centres"
          disabled={strip?.below === undefined}
          onClick={() => moveTrials({ shift: strip?.below })}
        />
        <IconButton
          icon={ChevronRight}
          label="Higher centres"
          disabled={strip?.above === undefined}
          onClick={() => moveTrials({ shift: strip?.above })}
        />
        <span className="grow" />
        <CloseUp picture={layer} />
      </div>
      {failure && (
        <p className="problem" role="alert">
          {failure}{' '}
          <button type="button" onClick={() => moveTrials({})}>
            Try again
          </button>
        </p>
      )}
      <div className="trials-room">
        <fieldset className="trials" aria-label="Trial centres">
          {slice &&
            strip?.centres.map((centre) => {
              const values = images.get(centre);
              return (
                <TrialTile
                  key={centre}
                  isCurrent={centre === strip.current}
                  picture={values && imagePicture(slice.scan.geometry, values)}
                  {...{ centre, window, colours }}
                />
              );
            })}
        </fieldset>
      </div>
      <p className="hint">
        {strip
          ? 'FBPs with the axis at these columns, zoomed like the large picture. Choose the sharpest: a wrong centre draws arcs or doubles edges.'
          : 'There is no slice yet.'}
      </p>
    </div>
  );
}

function CloseUp({ picture }: { picture?: Picture }) {
  const viewports = useView((state) => state.viewports);
  const near = picture && viewports.image.zoom >= closeZoom(picture);
  return (
    <button
      type="button"
      disabled={!picture}
      title={
        near ? 'Zoom out to the whole slice' : 'Zoom in on strong edges, until single pixels show'
      }
      onClick={() =>
        near || !picture
          ? showWhole()
          : useView.setState({ viewports: { ...viewports, image: closeUp(picture) } })
      }
    >
      {near ? 'Whole slice' : 'Close up'}
    </button>
  );
}
