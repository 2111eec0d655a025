import './figure.css';
import { useMemo, useState } from 'react';
import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import { useResults } from '../../state/results.ts';
import { useView } from '../../state/view.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { isZoomed, type Crop } from './crop.ts';
import { download, encodePixels } from './download.ts';
import { figureOf, itemsOf, usualItems, type Item } from './figure.ts';
import { FigurePreview } from './FigurePreview.tsx';
import { Options } from './Options.tsx';
import { printFigure } from './sheet.ts';
import { sliceName, snapshotOf, titleFor, whyNoSnapshot, type Snapshot } from './snapshot.ts';

/** It outlasts the dialog, so that the next slice gets the same figure. Items go by their default. */
const useChoice = create<{ items: Record<string, Item[]>; crop: Crop }>(() => ({
  items: {},
  crop: 'whole',
}));

export default function FigureDialog({ close }: { close(): void }) {
  const results = useResults();
  const view = useView();
  const snapshot = useMemo(() => snapshotOf(results, view), [results, view]);
  return (
    <Dialog title="Figure" className="figure-export" onClose={close}>
      {snapshot ? <Editor snapshot={snapshot} /> : <p>{whyNoSnapshot(results)}</p>}
    </Dialog>
  );
}

function Editor({ snapshot }: { snapshot: Snapshot }) {
  const { view, experiment } = snapshot;
  const kind = usualItems(snapshot).join();
  const chosen = useChoice(useShallow(({ items }) => items[kind] ?? usualItems(snapshot)));
  const crops = [
    { id: 'whole', name: 'Whole', ready: true },
    { id: 'zoom', name: 'As zoomed', ready: isZoomed('image', view) || isZoomed('sinogram', view) },
    { id: 'region', name: 'The drawn region', ready: view.region !== undefined },
  ] as const;
  const wanted = useChoice((state) => state.crop);
  const crop = crops.some(({ id, ready }) => id === wanted && ready) ? wanted : 'whole';
  const { panels, curves } = useMemo(() => itemsOf(snapshot), [snapshot]);
  const figure = useMemo(() => figureOf(snapshot, chosen, crop), [snapshot, chosen, crop]);
  const empty = figure.tiles.length + figure.charts.length === 0;
  const [saving, setSaving] = useState(false);

  function toggle(item: Item): void {
    const next = chosen.includes(item) ? chosen.filter((one) => one !== item) : [...chosen, item];
    useChoice.setState(({ items }) => ({ items: { ...items, [kind]: next } }));
  }
  async function save(): Promise<void> {
    if (saving) return;
    setSaving(true);
    await download(
      titleFor(experiment.source, sliceName(snapshot), 'figure'),
      'png',
      async (worker) => encodePixels(worker, await printFigure(figure), { experiment }),
    );
    setSaving(false);
  }
  const ticked = {
    type: 'checkbox',
    chosen,
    onChoose: toggle,
    unready: 'It has no result yet',
  } as const;
  return (
    <>
      <div className="figure-body">
        {empty ? (
          <p className="hint">Choose a panel or a curve.</p>
        ) : (
          <FigurePreview figure={figure} />
        )}
        <div className="stack">
          <Options legend="Panels" hint="Show this in the figure" options={panels} {...ticked} />
          <Options legend="Curves" hint="Plot this under the panels" options={curves} {...ticked} />
          <Options
            legend="Crop"
            hint="The part of each picture that the figure shows"
            unready="Zoom in first, or draw a region under the Histogram tab"
            type="radio"
            options={crops}
            chosen={[crop]}
            onChoose={(next) => useChoice.setState({ crop: next })}
          />
        </div>
      </div>
      <div className="row figure-foot">
        <p className="hint grow">
          The windows and colours are the page’s. Dropping the PNG here restores the experiment.
        </p>
        <button type="button" className="primary" disabled={empty} onClick={save}>
          {saving ? 'Saving…' : 'Save PNG'}
        </button>
      </div>
    </>
  );
}
