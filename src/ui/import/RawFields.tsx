import { RAW_TYPES, type RawLayout } from '../../io/rawLayout.ts';
import { Choice, Switch } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';
import type { ScanProps } from './ScanSliders.tsx';

const AXES = [
  ['Pictures in a file', 'The slowest axis; 1 for a single picture.'],
  ['Picture height', 'Rows in each picture.'],
  ['Picture width', 'Values in each row.'],
];
const FIRST: RawLayout = { shape: [1, 1, 1], type: 'uint16' };

/** For files that hold nothing but numbers. */
export function RawFields({ options: { raw }, edit }: Pick<ScanProps, 'options' | 'edit'>) {
  const change = (changes: Partial<RawLayout>) => edit({ raw: { ...FIRST, ...raw, ...changes } });
  const shape = [1, 1, ...(raw ?? FIRST).shape].slice(-3);
  return (
    <>
      <Switch
        label="Raw binary"
        hint="The file holds bare numbers, of a shape and type that you give."
        on={raw !== undefined}
        onChange={(on) => edit({ raw: on ? FIRST : undefined })}
      />
      {raw && (
        <>
          {AXES.map(([label, hint], axis) => (
            <NumberField
              key={label}
              {...{ label, hint }}
              whole
              min={1}
              max={1e9}
              value={shape[axis]}
              onChange={(length) => change({ shape: shape.with(axis, length) })}
            />
          ))}
          <Choice
            label="Type"
            hint="How each number is stored."
            value={raw.type}
            options={RAW_TYPES.map((type) => [type, type] as const)}
            onChange={(type) => change({ type })}
          />
          <Switch
            label="Big-endian"
            hint="Most scanners write little-endian."
            on={raw.bigEndian ?? false}
            onChange={(bigEndian) => change({ bigEndian })}
          />
          <NumberField
            label="Header"
            unit="bytes"
            hint="Skipped at the start of each file."
            whole
            min={0}
            max={1e12}
            value={raw.offset ?? 0}
            onChange={(offset) => change({ offset })}
          />
        </>
      )}
    </>
  );
}
