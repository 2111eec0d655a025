import type { MatrixFiles, Source } from '../../experiment/experiment.ts';
import { listed } from '../../scan/findings.ts';
import type { ValueKind } from '../../scan/options.ts';
import { editScanOptions } from '../../state/experiment.ts';
import { reopenMatrices } from '../../state/matrices.ts';
import { leaveMatrices, swapMatrices } from '../../state/pair.ts';
import { useResults } from '../../state/results.ts';
import { Choice } from '../controls/Choice.tsx';
import { VALUE_LABELS } from '../import/valueLabels.ts';

/** Which files are in use, in the place of the settings that they replace. */
export function MatrixSettings({ source, matrices }: { source: Source; matrices: MatrixFiles }) {
  const found = useResults((state) => state.acquisition?.measured?.findings.values.value);
  const data = source.kind === 'measured' ? source.files.map(({ name }) => name) : [];
  return (
    <>
      <fieldset className="own-matrices" aria-label="Your matrices">
        <dl>
          <dt>Your R</dt>
          <dd>{matrices.forward.name}</dd>
          <dt>Your V*</dt>
          <dd>{matrices.back.name}</dd>
          <dt>Geometry</dt>
          <dd>{matrices.geometry.name}</dd>
          <dt>Data</dt>
          <dd>{data.length > 0 ? listed(data, 2) : 'simulated'}</dd>
        </dl>
        <p className="hint">These files fix the views, the size and the projectors.</p>
        <div className="row wrap">
          <button type="button" title="Make the other matrix R" onClick={swapMatrices}>
            Swap R and V
          </button>
          <button type="button" title="Add a sinogram, or replace a file" onClick={reopenMatrices}>
            Change files…
          </button>
          <button type="button" onClick={leaveMatrices}>
            Back to the built-in projectors
          </button>
        </div>
      </fieldset>
      {source.kind === 'measured' && (
        <Choice<ValueKind>
          label="Values"
          hint="What the sinogram holds."
          value={source.options.values ?? found ?? 'line-integrals'}
          options={VALUE_LABELS}
          onChange={(values) => editScanOptions({ values })}
        />
      )}
    </>
  );
}
