import { experimentToJson, filesOf } from '../../experiment/experiment.ts';
import { addressOf } from '../../state/address.ts';
import { useExperiment } from '../../state/experiment.ts';
import { complain, inform } from '../../state/notices.ts';
import { shownExperiment, useResults } from '../../state/results.ts';
import { Action } from '../controls/Popover.tsx';
import { comparisonFigure } from './comparisonFigure.ts';
import { download, encodePixels } from './download.ts';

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

async function curves(): Promise<string> {
  const { curvesCsv } = await import('../../export/encode.ts');
  return curvesCsv(
    useResults
      .getState()
      .runs.map((run, i) => ({ name: i ? 'right' : 'left', curve: run?.curve ?? [] })),
  );
}

export function ShareMenu() {
  return (
    <>
      <Action label="Copy link" hint="It holds every setting." run={copyLink} />
      <Action
        label="Save experiment"
        hint="JSON, for this page or for “adjoint-studio run”."
        run={() => download('experiment', 'json', () => experimentToJson(useExperiment.getState()))}
      />
      <Action
        label="Comparison figure"
        hint="One labelled PNG of all panels and curves."
        run={() =>
          download('comparison', 'png', async (worker) =>
            encodePixels(worker, await comparisonFigure(), { experiment: shownExperiment() }),
          )
        }
      />
      <Action
        label="All curves"
        hint="CSV, with a row for each iteration."
        run={() => download('curves', 'csv', curves)}
      />
    </>
  );
}
