import { Download } from 'lucide-react';
import type { CSSProperties } from 'react';
import { sideName } from '../../experiment/names.ts';
import { same, SIDE_NAMES, useExperiment } from '../../state/experiment.ts';
import type { ShownMap } from '../../state/map.ts';
import { mapCsv } from '../../study/mapCsv.ts';
import { rowParameter, withSize } from '../../study/mapPlan.ts';
import { differOnlyIn } from '../../study/sweepPlan.ts';
import { IconButton } from '../controls/IconButton.tsx';
import { download } from '../export/download.ts';
import { titleFor } from '../export/snapshot.ts';
import { EARLIER_SETTINGS } from '../sweep/SweepControls.tsx';
import { Cell } from './Cell.tsx';
import { Legend } from './Legend.tsx';

export function MapResults({
  experiment: of,
  plan: { side, size },
  rows,
  searching,
}: ShownMap & { searching: boolean }) {
  const experiment = useExperiment();
  const { source } = experiment;
  const parameter = rowParameter(of.source);
  const current = differOnlyIn(
    parameter ? ['lambda', parameter] : ['lambda'],
    withSize(of, size),
    withSize(experiment, size),
  );
  const resized = size && !(source.kind === 'simulated' && source.size === size);
  const thinned = parameter === 'every';
  const all = rows.flatMap(({ cells }) => cells);
  const stage = all.every(({ bias }) => bias) ? 'Searching for modes' : 'Measuring the bias';
  const rowName = (value?: number) =>
    thinned ? (value === 1 ? 'all' : `1 in ${value}`) : (value ?? 'all');
  return (
    <div className="map-results">
      <div className="row">
        <div className="row wrap grow caption">
          <h3>
            Bias of {SIDE_NAMES[side].toLowerCase()}:{' '}
            {sideName(of.sides[side], of.model, of.source)}
          </h3>
          <p className="hint">
            {resized && `At ${size} px; a click adopts that size too. `}
            {!current && EARLIER_SETTINGS}
          </p>
        </div>
        <output className="hint">{searching && `${stage}…`}</output>
        <IconButton
          icon={Download}
          label="Export the map as CSV"
          onClick={() => void download(titleFor(of.source, 'bias map'), 'csv', () => mapCsv(rows))}
        />
      </div>
      <div className="map-grid">
        <table
          aria-label="Bias and stability"
          style={{ '--columns': rows[0].cells.length } as CSSProperties}
        >
          <thead>
            <tr>
              <th scope="col">views</th>
              {rows[0].cells.map(({ value }, i) => (
                <th key={i} scope="col">
                  {value === undefined ? 'This method has no λ' : `λ ${value}`}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ value, cells }, r) => (
              <tr key={r}>
                <th scope="row">{rowName(value)}</th>
                {cells.map((cell, i) => (
                  <td key={i}>
                    <Cell
                      cell={cell}
                      every={thinned ? value : undefined}
                      current={same(cell.experiment, experiment)}
                      searching={searching}
                    />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Legend cells={all} />
    </div>
  );
}
