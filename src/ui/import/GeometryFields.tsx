import { LIMITS } from '../../core/limits.ts';
import type { Findings } from '../../scan/findings.ts';
import type { AngleRange, AngleSource, ScanOptions } from '../../scan/options.ts';
import { useFoundRoll } from '../../state/volume/foundRoll.ts';
import { Choice, Switch } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';
import { rounded } from '../format.ts';
import type { ImportProps } from './DataFields.tsx';
import { pickableFiles } from './offers.ts';
import { hintFor } from './ScanSliders.tsx';

const isRange = (angles: ScanOptions['angles']): angles is AngleRange =>
  angles !== undefined && 'start' in angles;

/** Angles that nothing states are a half or a full turn, and can be edited as that. */
function guessedRange(found?: Findings['angles']): AngleRange | undefined {
  if (found?.origin !== 'assumed' && found?.origin !== 'inferred') return undefined;
  const { maxDeg } = found.value;
  const end = maxDeg > 180 ? 360 : 180;
  return { start: 0, end, inclusive: maxDeg === end };
}

export function AngleFields({ options, findings, files, datasets, edit }: ImportProps) {
  const found = findings.angles;
  const halfOrFull = {
    start: 0,
    end: (findings.beam?.value ?? 'parallel') === 'parallel' ? 180 : 360,
  };
  const range = options.angles ? [options.angles].find(isRange) : guessedRange(found);
  const sources: [AngleSource, string][] = [
    ...datasets
      .filter(({ use }) => use === 'angles')
      .map(({ name }): [AngleSource, string] => [{ dataset: name }, name]),
    ...pickableFiles(
      files.filter(({ role }) => role !== 'data'),
      'angles',
    ).map(([name]): [AngleSource, string] => [{ file: name }, name]),
  ];
  const chosen = range ? 'range' : options.angles ? JSON.stringify(options.angles) : 'found';
  const span =
    found &&
    `${found.value.count} views, ${rounded(found.value.minDeg, 5)}° to ${rounded(found.value.maxDeg, 5)}°. `;
  const unit = options.angleUnit ?? findings.angleUnit?.value ?? 'degrees';
  const setRange = (changes: Partial<AngleRange>) =>
    edit({ angles: { ...halfOrFull, ...range, ...changes } });
  return (
    <>
      <Choice<string>
        label="Angles"
        hint={(span ?? '') + hintFor(found, 'A range, or a list from a file that you add.')}
        value={chosen}
        options={[
          ['found', 'As found'],
          ['range', 'A range'],
          ...sources.map(([source, name]) => [JSON.stringify(source), name] as const),
        ]}
        onChange={(key) =>
          edit({
            angleUnit: undefined,
            angles: key === 'found' ? undefined : key === 'range' ? halfOrFull : JSON.parse(key),
          })
        }
      />
      {range && (
        <>
          <NumberField
            label="Start angle"
            unit={unit}
            hint="The angle of the first view."
            value={range.start}
            onChange={(start) => setRange({ start })}
          />
          <NumberField
            label="End angle"
            unit={unit}
            hint="180 for a half turn, 360 for a full one."
            value={range.end}
            onChange={(end) => setRange({ end })}
          />
          <Switch
            label="Last view is at the end angle"
            hint="Otherwise it is one step before."
            on={range.inclusive ?? false}
            onChange={(inclusive) => setRange({ inclusive })}
          />
        </>
      )}
      <Choice
        label="Angle unit"
        hint={hintFor(findings.angleUnit, 'The unit that the angles are in.')}
        value={unit}
        options={{ degrees: 'Degrees', radians: 'Radians' }}
        onChange={(angleUnit) => edit({ angleUnit })}
      />
      <Switch
        label="Turns the other way"
        hint={hintFor(findings.reverse, 'Mirrors a parallel scan; sharpens a fan that is blurred.')}
        on={options.reverse ?? findings.reverse?.value ?? false}
        onChange={(reverse) => edit({ reverse })}
      />
    </>
  );
}

export function BeamFields(props: ImportProps) {
  const { options, findings, slices = 1, edit } = props;
  const beam = options.beam ?? findings.beam?.value ?? 'parallel';
  const length = (
    key: 'binSize' | 'rowSize' | 'pixelSize' | 'sourceOrigin' | 'sourceDetector' | 'size',
    label: string,
    meaning: string,
  ) => {
    const found = findings[key];
    const bounds =
      key === 'size'
        ? { whole: true, min: 1, max: LIMITS.side, unit: 'px' }
        : { min: 1e-9, max: 1e9, unit: 'length' };
    return (
      <NumberField
        {...bounds}
        label={label}
        hint={hintFor(found, meaning)}
        value={options[key] ?? (found && rounded(found.value, 6))}
        onChange={(value) => edit({ [key]: value })}
        auto={{ on: options[key] === undefined, choose: () => edit({ [key]: undefined }) }}
      />
    );
  };
  const flat = { rowSize: undefined, centreRow: undefined, roll: undefined };
  const dropped = {
    parallel: { ...flat, sourceOrigin: undefined, sourceDetector: undefined },
    fan: flat,
    cone: {},
  };
  const diverges = beam !== 'parallel';
  return (
    <>
      <Choice
        label="Beam"
        hint={hintFor(findings.beam, 'Give all lengths in one unit.')}
        value={beam}
        options={{
          parallel: 'Parallel',
          fan: 'Fan, flat detector',
          ...((slices > 1 || beam === 'cone') && { cone: 'Cone' }),
        }}
        onChange={(next) => edit({ beam: next, ...dropped[next] })}
      />
      {diverges && length('sourceOrigin', 'Source to axis', 'In the unit of the bin size.')}
      {diverges && length('sourceDetector', 'Source to detector', 'In the unit of the bin size.')}
      {length('binSize', 'Bin size', 'The width of a detector column.')}
      <UnitField {...props} />
      {beam === 'cone' && length('rowSize', 'Row size', 'The height of a detector row.')}
      {beam === 'cone' && <ConeFields {...props} />}
      {length('size', 'Image size', 'Pixels across the slice.')}
      {length('pixelSize', 'Pixel size', 'In the unit of the bin size.')}
    </>
  );
}

/** Offered once there is a length, unless the files give its unit. */
function UnitField({ options, findings: { binSize }, edit }: ImportProps) {
  const bare = binSize && !binSize.unit && (binSize.origin !== 'assumed' || options.pixelSize);
  if (!bare && !options.millimetres) return null;
  return (
    <Switch
      label="Lengths are in mm"
      hint="For the scale bar and the values’ unit. No number changes."
      on={options.millimetres ?? false}
      onChange={(on) => edit({ millimetres: on || undefined })}
    />
  );
}

function ConeFields({ options, findings, edit }: ImportProps) {
  const roll = typeof options.roll === 'number' ? options.roll : undefined;
  const { roll: found, searching } = useFoundRoll();
  return (
    <>
      <NumberField
        label="Centre row"
        hint={hintFor(findings.centreRow, 'The row in the source’s plane, from 0 at the top.')}
        value={options.centreRow ?? (findings.centreRow && rounded(findings.centreRow.value, 6))}
        onChange={(centreRow) => edit({ centreRow })}
        auto={{ on: options.centreRow === undefined, choose: () => edit({ centreRow: undefined }) }}
      />
      <NumberField
        label="Roll"
        unit="degrees"
        hint={
          searching
            ? 'Searching the views…'
            : hintFor(found, 'How far the axis leans clockwise in the frames.')
        }
        value={roll ?? found?.value}
        onChange={(next) => edit({ roll: next })}
        auto={{ on: roll === undefined, choose: () => edit({ roll: 'auto' }) }}
      />
    </>
  );
}
