import './histogram.css';
import { useState } from 'react';
import { Segments } from '../controls/Choice.tsx';
import { WindowEditor } from '../panels/ColourBar.tsx';
import { ColourMapChoice } from '../panels/ColourMapChoice.tsx';
import { clearRegion } from '../panels/drawing.ts';
import { useImageScale } from '../panels/imageScale.ts';
import { Histogram } from './Histogram.tsx';
import { RegionTable } from './RegionTable.tsx';
import { useSurvey } from './useSurvey.ts';
import { omissions, sizeWords } from './words.ts';

export function HistogramTab() {
  const survey = useSurvey();
  const scale = useImageScale();
  const [counts, setCounts] = useState<'log' | 'linear'>('log');
  const unit = survey?.units?.value;
  return (
    <div className="histogram-tab">
      <div className="row">
        <h3 className="grow">
          {survey && !survey.whole ? 'The region’s pixels' : 'Pixels'}, by value{' '}
          {unit && <span className="unit">({unit})</span>}
        </h3>
        <Segments<typeof counts>
          label="Counts"
          hint="How a count becomes the height of its bar"
          value={counts}
          options={{ log: 'Log', linear: 'Linear' }}
          onChange={setCounts}
        />
      </div>
      {survey ? (
        <Histogram survey={survey} log={counts === 'log'} />
      ) : (
        <p className="histogram hint">There is no image yet.</p>
      )}
      <div className="row wrap window-row">
        <h3>Window</h3>
        <WindowEditor {...scale} bare />
        <span className="grow" />
        <ColourMapChoice />
      </div>
      {survey && (
        <section aria-label="Region">
          <div className="row">
            <h3 className="grow">
              {survey.whole ? 'Whole image' : 'Region'}{' '}
              <span className="unit">{sizeWords(survey.part, survey.units)}</span>
            </h3>
            {!survey.whole && (
              <button type="button" className="chip" onClick={clearRegion}>
                Clear region
              </button>
            )}
          </div>
          <RegionTable rows={survey.rows} unit={unit} />
          <p className="hint">
            Drag on an image to measure a region, or mark its corners with the keys
            [&nbsp;and&nbsp;]. {omissions(survey).join(' ')}
          </p>
        </section>
      )}
    </div>
  );
}
