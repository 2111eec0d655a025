import { useEffect, useMemo, useState } from 'react';
import { createPause } from '../../reconstruction/pause.ts';
import { activeSides } from '../../experiment/experiment.ts';
import { SIDE_NAMES, useExperiment } from '../../state/experiment.ts';
import { useResults, type Results } from '../../state/results.ts';
import { latestOnly } from '../../state/scheduler/latest.ts';
import { useView, type View } from '../../state/view.ts';
import { useAutomaticWindow } from '../panels/imageScale.ts';
import { panelOf } from '../panels/panels.ts';
import { surveyOf, type Subject, type Survey } from './survey.ts';

/** The runs that have an image, the FBP and the phantom. */
function subjectsOf(
  { acquisition, runs }: Pick<Results, 'acquisition' | 'runs'>,
  single: true | undefined,
  cut: View['cut'],
) {
  const panel = (id: Parameters<typeof panelOf>[0]) => panelOf(id, acquisition, runs, { cut });
  const results = activeSides({ single })
    .filter((side) => runs[side])
    .map((side): Subject => ({
      name: single ? 'Result' : SIDE_NAMES[side],
      className: `side-${side}`,
      picture: panel(side ? 'right' : 'left').layer!,
      plotted: true,
    }));
  const others = [panel('fbp'), panel('phantom')].flatMap(({ id, title, layer }) =>
    layer ? { name: title, picture: layer, plotted: id === 'fbp' && results.length === 0 } : [],
  );
  return { subjects: [...results, ...others], units: panel('fbp').units };
}

/** The last one that is complete. One that is under way finishes, so a drag cannot starve it. */
export function useSurvey() {
  const acquisition = useResults((state) => state.acquisition);
  const runs = useResults((state) => state.runs);
  const single = useExperiment((experiment) => experiment.single);
  const cut = useView((state) => state.cut);
  const region = useView((state) => state.region);
  const automatic = useAutomaticWindow();
  const { subjects, units } = useMemo(
    () => subjectsOf({ acquisition, runs }, single, cut),
    [acquisition, runs, single, cut],
  );
  const [enqueue] = useState(() => latestOnly(() => {}));
  const [done, setDone] = useState<Survey & { units: typeof units; whole: boolean }>();
  useEffect(() => {
    enqueue(async () => {
      if (subjects.length === 0) return setDone(undefined);
      const survey = await surveyOf(subjects, region, automatic, createPause());
      setDone({ ...survey, units, whole: !region });
    });
  }, [enqueue, subjects, units, region, automatic]);
  return subjects.length > 0 ? done : undefined;
}
