import { experimentToJson, filesOf } from '../../experiment/experiment.ts';
import { addressOf } from '../../state/address.ts';
import { useExperiment } from '../../state/experiment.ts';
import { complain, inform } from '../../state/notices.ts';
import { Action } from '../controls/Popover.tsx';
import { download } from './download.ts';
import { openFigure } from './openFigure.tsx';
import { titleFor, withSnapshot, type Snapshot } from './snapshot.ts';

async function copyLink(): Promise<void> {
  const needsFiles = filesOf(useExperiment.getState().source).length > 0;
  try {
    await navigator.clipboard.writeText(addressOf('studio'));
    inform(
      'link',
      needsFiles
        ? 'Link copied. It names your files but does not hold them; send them too.'
        : 'Link copied.',
    );
  } catch {
    complain(
      'link',
      'The browser does not allow copying here. The address bar holds the same link.',
    );
  }
}

function saveExperiment(): void {
  const experiment = useExperiment.getState();
  void download(titleFor(experiment.source, 'experiment'), 'json', () =>
    experimentToJson(experiment),
  );
}

function saveCurves({ runs, experiment }: Snapshot): void {
  const curves = runs.flatMap((run, i) =>
    run ? { name: i ? 'right' : 'left', curve: run.curve } : [],
  );
  if (curves.length === 0) throw new Error('There are no curves yet: no run has a result.');
  void download(titleFor(experiment.source, 'curves'), 'csv', async () =>
    (await import('../../export/encode.ts')).curvesCsv(curves),
  );
}

export function ShareMenu() {
  return (
    <>
      <Action label="Copy link" hint="It holds every setting, and the view." run={copyLink} />
      <Action
        label="Save experiment"
        hint="JSON, for this page or for “adjoint-studio run”."
        run={saveExperiment}
      />
      <Action
        label="Figure…"
        hint="A labelled PNG of the panels, curves and crop that you choose."
        run={openFigure}
      />
      <Action
        label="All curves"
        hint="CSV, with a row for each iteration."
        run={() => withSnapshot(saveCurves)}
      />
    </>
  );
}
