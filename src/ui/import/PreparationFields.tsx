import { Choice, Switch } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';
import { Section } from '../controls/Section.tsx';
import type { ImportProps } from './DataFields.tsx';
import { MAX_LISTED, pickableFiles, withCurrent } from './offers.ts';
import { EveryField } from './ScanSliders.tsx';
import { SpanFields } from './SpanFields.tsx';

export function PreparationFields(props: ImportProps) {
  const { options, files, datasets, views, columns, slices = 1, edit } = props;
  const candidates = [
    ...(files.length > 1 ? pickableFiles(files, 'frames') : []),
    ...datasets
      .filter(({ use }) => use !== 'other')
      .slice(0, MAX_LISTED)
      .map(({ name }) => [name, name] as const),
  ];
  // No file or dataset has a name with a line break.
  const [automatic, none] = ['\nautomatic', '\nnone'];
  const reference = (key: 'flat' | 'dark', label: string, hint: string) => {
    const given = options[key];
    const value = given === undefined ? automatic : ([given].flat()[0] ?? none);
    return (
      <Choice
        label={label}
        hint={hint}
        value={value}
        options={withCurrent(value, [
          [automatic, 'As found'],
          [none, 'None'],
          ...new Map(candidates),
        ])}
        onChange={(next) =>
          edit({ [key]: next === automatic ? undefined : next === none ? [] : next })
        }
      />
    );
  };
  return (
    <>
      {reference('flat', 'Flat', 'The beam without the object.')}
      {reference('dark', 'Dark', 'The detector without the beam.')}
      <Choice
        label="Ray weights"
        hint={
          options.values === 'emission'
            ? 'Used only if you choose the weighted term under Model.'
            : 'How far to trust each value; selects the weighted term.'
        }
        value={options.rayWeights ?? none}
        options={withCurrent(options.rayWeights ?? none, [[none, 'None'], ...new Map(candidates)])}
        onChange={(next) => edit({ rayWeights: next === none ? undefined : next })}
      />
      <Switch
        label="Remove rings"
        hint="Evens out columns that are too bright or too dark."
        on={options.removeRings ?? false}
        onChange={(removeRings) => edit({ removeRings })}
      />
      <Switch
        label="Set air to zero"
        hint="Subtracts from each view the level at its ends."
        on={options.zeroAir ?? false}
        onChange={(zeroAir) => edit({ zeroAir })}
      />
      <NumberField
        label="Binning"
        unit="columns"
        hint={`Averaged into one bin${slices > 1 ? ', and as many rows in a volume' : ''}: faster, and less noisy.`}
        whole
        min={1}
        max={64}
        value={options.binning ?? 1}
        onChange={(binning) => edit({ binning })}
      />
      <EveryField {...props} />
      <SpanFields {...props} of="views" length={views} />
      <Section
        title="Crop the detector"
        note={options.rows || options.columns ? 'cropped' : undefined}
      >
        <SpanFields {...props} of="columns" length={columns} />
        {slices > 1 && <SpanFields {...props} of="rows" length={slices} />}
      </Section>
      <Section title="Repairs">
        <Repairs {...props} />
      </Section>
    </>
  );
}

function Repairs({ options, edit }: ImportProps) {
  return (
    <>
      <Switch
        label="Align the views"
        hint="Shifts each along the detector until they agree."
        on={options.align ?? false}
        onChange={(align) => edit({ align })}
      />
      <Switch
        label="Leave out zingers"
        hint="Lone bright pixels, where any are found."
        on={!options.keepZingers}
        onChange={(on) => edit({ keepZingers: !on })}
      />
      <Switch
        label="Leave out shaded borders"
        hint="Columns behind a slit, where any are found."
        on={!options.keepBorders}
        onChange={(on) => edit({ keepBorders: !on })}
      />
      <NumberField
        label="Offset"
        hint="A constant that is subtracted from line integrals."
        value={options.offset}
        onChange={(offset) => edit({ offset })}
        auto={{ on: options.offset === undefined, choose: () => edit({ offset: undefined }) }}
      />
      <Choice
        label="Slab"
        hint="A sheet that is wider than the field of view."
        value={options.slab === undefined ? 'found' : options.slab ? 'yes' : 'no'}
        options={{ found: 'As found', yes: 'Yes', no: 'No' }}
        onChange={(slab) => edit({ slab: slab === 'found' ? undefined : slab === 'yes' })}
      />
    </>
  );
}
