import type { ImportPreview } from '../../live/importPreview.ts';
import { Choice } from '../controls/Choice.tsx';
import { MAX_LISTED, pickableFiles, withCurrent } from './offers.ts';
import { hintFor, type ScanProps } from './ScanSliders.tsx';
import { VALUE_LABELS } from './valueLabels.ts';

export type ImportProps = ScanProps & Pick<ImportPreview, 'files' | 'datasets'>;

export function DataFields({ options, findings, files, datasets, edit }: ImportProps) {
  const arrays = datasets.filter(({ use }) => use === 'scan');
  const file = options.file ?? findings.file?.value ?? '';
  const dataset = options.dataset ?? findings.dataset?.value ?? '';
  const stack = options.stack ?? findings.stack?.value;
  return (
    <>
      {files.length > 1 && (
        <Choice
          label="File"
          hint={hintFor(findings.file, 'The file, or series, that holds the scan.')}
          value={file}
          options={withCurrent(file, pickableFiles(files, 'data'))}
          onChange={(next) => edit({ file: next, dataset: undefined, slice: undefined })}
        />
      )}
      <Choice
        label="Dataset"
        hint={hintFor(findings.dataset, 'The array that holds the scan.')}
        value={dataset}
        options={withCurrent(
          dataset,
          arrays
            .slice(0, MAX_LISTED)
            .map(({ name, shape }) => [name, `${name} (${shape.join(' × ')})`]),
        )}
        onChange={(next) => edit({ dataset: next, slice: undefined })}
      />
      {stack && (
        <Choice
          label="Stack of"
          hint={hintFor(findings.stack, 'What the 3-D array is made of.')}
          value={stack}
          options={{
            projections: 'Projections',
            sinograms: 'Sinograms',
            'sinograms-last': 'Projections, axis horizontal',
          }}
          onChange={(next) => edit({ stack: next, slice: undefined })}
        />
      )}
      <Choice
        label="Orientation"
        hint={hintFor(findings.layout, 'Whether a view is a row or a column.')}
        value={options.layout ?? findings.layout?.value ?? 'views-bins'}
        options={{ 'views-bins': 'Views × bins', 'bins-views': 'Bins × views' }}
        onChange={(layout) => edit({ layout })}
      />
      <Choice
        label="Values"
        hint={
          options.values === 'emission'
            ? 'Taken as they are, with no logarithm, for the Poisson term.'
            : hintFor(findings.values, 'Counts and transmission go through the logarithm.')
        }
        value={options.values ?? findings.values?.value ?? 'line-integrals'}
        options={VALUE_LABELS}
        onChange={(values) => edit({ values })}
      />
    </>
  );
}
