import { NumberField } from '../controls/NumberField.tsx';
import type { ScanProps } from './ScanSliders.tsx';

const NOUNS = { views: 'view', rows: 'row', columns: 'column' };

interface Props extends ScanProps {
  of: keyof typeof NOUNS;
  length: number | undefined;
}

/** Which of the file's views, rows or columns are kept. */
export function SpanFields({ of, length, options, edit }: Props) {
  const noun = NOUNS[of];
  const span = options[of] ?? { start: 0, end: length ?? 0 };
  return (
    <>
      <NumberField
        label={`First ${noun}`}
        unit="from 0"
        hint={`Earlier ${of} of the file are left out.`}
        whole
        min={0}
        max={1e7}
        value={span.start}
        onChange={(start) =>
          edit({ [of]: { ...span, start }, ...(of === 'rows' && { slice: undefined }) })
        }
      />
      <NumberField
        label={`End ${noun}`}
        unit="left out"
        hint={`This and later ${of} are left out.`}
        whole
        min={1}
        max={1e7}
        value={span.end}
        onChange={(end) =>
          edit({ [of]: { ...span, end }, ...(of === 'rows' && { slice: undefined }) })
        }
      />
    </>
  );
}
