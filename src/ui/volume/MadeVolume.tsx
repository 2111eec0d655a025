import { useMemo } from 'react';
import { filesOf } from '../../experiment/experiment.ts';
import { scanName } from '../../experiment/scanName.ts';
import { useExperiment } from '../../state/experiment.ts';
import { useView } from '../../state/view.ts';
import { cancelVolume, useOutdated, type Made } from '../../state/volume/made.ts';
import { WindowEditor } from '../panels/ColourBar.tsx';
import { ColourMapChoice } from '../panels/ColourMapChoice.tsx';
import { SaveVolume } from '../volumeViews/SaveVolume.tsx';
import { VolumeViews } from '../volumeViews/VolumeViews.tsx';
import { useVolumeWindow } from './useVolumeWindow.ts';
import { extentWords, recipeWords, stateWords } from './words.ts';

export function MadeVolume({ made }: { made: Made }) {
  const { state, volume, step, slicesDone, iteration, revision, outcome } = made;
  const source = useExperiment((state) => state.source);
  const name = useMemo(() => scanName(filesOf(source)), [source]);
  const automatic = useVolumeWindow(made);
  const window = useView(({ windows }) => windows.image) ?? automatic;
  const colours = useView((state) => state.colourMap);
  const outdated = useOutdated(made);
  const sound = state === 'running' || (outcome && outcome.status !== 'diverged');
  // An iterate is a whole volume, though not the final one.
  const whole = iteration !== undefined || state === 'finished';
  return (
    <>
      <header className="row wrap">
        <div className="grow">
          <h2>
            {name}{' '}
            <span className="unit">
              {[recipeWords(made), extentWords(made)].filter(Boolean).join('; ')}
            </span>
          </h2>
          <p data-testid="volume-state">
            <span className={sound ? 'muted' : 'flagged'}>{stateWords(made)}.</span>{' '}
            {outdated && (
              <span className="flagged">Out of date: the settings have changed since.</span>
            )}
          </p>
        </div>
        {state === 'running' && (
          <>
            <progress aria-label="Progress of the volume" value={made.share} />
            <button type="button" onClick={cancelVolume}>
              Cancel
            </button>
          </>
        )}
        {made.failure && (
          <p className="problem" role="alert">
            {made.failure}
          </p>
        )}
      </header>
      {volume && (
        <VolumeViews
          volume={{ ...volume, step }}
          ready={whole ? undefined : slicesDone}
          revision={revision}
          window={window}
        >
          <WindowEditor scale="image" colours={colours} window={window} />
          <ColourMapChoice />
          {step === 1 && (
            <SaveVolume
              volume={{ ...volume, window }}
              name={`${name} volume${sound ? '' : ' unfinished'}`}
              disabled={state === 'running' || !whole}
            />
          )}
        </VolumeViews>
      )}
    </>
  );
}
