import {
  slicesIn,
  WHOLE_REGION,
  widthOf,
  type Extent,
  type Region,
} from '../../live/volume/region.ts';
import { same } from '../../state/experiment.ts';
import { useChoice } from '../../state/volume/choice.ts';
import { NumberField } from '../controls/NumberField.tsx';
import { Section } from '../controls/Section.tsx';

export function RegionFields({ extent }: { extent: Extent }) {
  const region = useChoice((state) => state.region);
  const { depth, width } = extent.geometry;
  const [first, end] = slicesIn(region, extent);
  const size = widthOf(region, extent);
  const whole = same([first, end], extent.slices) && size === width;
  const edit = (changes: Partial<Region>) =>
    useChoice.setState({ region: { ...region, ...changes } });
  return (
    <Section title="Region" note={whole ? 'whole' : `slices ${first} to ${end - 1}, ${size} wide`}>
      <NumberField
        label="First slice"
        unit="from 0"
        hint="Slices of the volume count from the top."
        whole
        min={extent.slices[0]}
        max={end - 1}
        value={first}
        onChange={(slice) => edit({ top: slice / depth })}
      />
      <NumberField
        label="Last slice"
        hint="It is made too."
        whole
        min={first}
        max={extent.slices[1] - 1}
        value={end - 1}
        onChange={(slice) => edit({ bottom: (slice + 1) / depth })}
      />
      <NumberField
        label="Width"
        unit="voxels"
        hint="About the axis. The voxels keep their size."
        whole
        min={1}
        max={width}
        value={size}
        onChange={(voxels) => edit({ width: voxels / width })}
      />
      <button type="button" disabled={whole} onClick={() => edit(WHOLE_REGION)}>
        Take the whole volume
      </button>
    </Section>
  );
}
