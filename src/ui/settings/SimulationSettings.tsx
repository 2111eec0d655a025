import { VOLUME_PHANTOMS, type PhantomName } from '../../core/phantoms/phantoms.ts';
import { CONE_LIMITS, simulatesCone } from '../../experiment/cone.ts';
import type { Simulation } from '../../experiment/experiment.ts';
import { PHANTOM_LABELS } from '../../experiment/names.ts';
import { editSimulation } from '../../state/experiment.ts';
import { acceptPhantom } from '../../state/importer.ts';
import { scaledBins } from '../../study/simulate.ts';
import { NOISE_FIELD } from '../../study/sweepPlan.ts';
import { Choice } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';
import { pickFiles } from '../shell/pickFiles.ts';
import { simulated } from './simulated.ts';

const NOISE = {
  sigma: {
    unit: 'σ, value × px',
    hint: 'σ, the deviation in every bin.',
    track: { from: 0.01, to: 20 },
  },
  relative: {
    unit: '% of the norm',
    hint: '‖noise‖ in % of ‖sinogram‖.',
    track: { from: 0, to: 30, step: 0.25 },
  },
  poisson: {
    unit: 'photons per bin',
    hint: 'Photons through air; fewer is noisier.',
    track: { from: 10, to: 1e7 },
  },
  emission: {
    unit: 'peak counts per bin',
    hint: 'Peak counts emitted; fewer is noisier.',
    track: { from: 3, to: 1e5 },
  },
};

export function ScanSliders({ simulation }: { simulation: Simulation }) {
  const { noise, matrices } = simulation;
  return (
    <>
      {!matrices && (
        <NumberField
          {...simulated(simulation, 'views')}
          label="Views"
          term="view"
          unit="count"
          hint="Directions measured; fewer give streaks."
          track={{ from: 2, to: 720 }}
        />
      )}
      <NumberField
        {...simulated(simulation, NOISE_FIELD[noise])}
        {...NOISE[noise]}
        {...(matrices && noise === 'sigma' && { unit: 'σ, in the unit of Rx' })}
        label="Noise"
        term="noise"
      />
    </>
  );
}

export function NoiseKindField({ simulation: { noise } }: { simulation: Simulation }) {
  return (
    <Choice
      label="Kind of noise"
      hint="Gaussian, or Poisson counts of photons."
      value={noise}
      options={{
        sigma: 'Gaussian, σ',
        relative: 'Gaussian, %',
        poisson: 'Transmission',
        emission: 'Emission',
      }}
      onChange={(kind) => editSimulation({ noise: kind })}
    />
  );
}

export function ObjectSettings({ simulation }: { simulation: Simulation }) {
  const { phantom, size, bins, sinogram, matrices } = simulation;
  const picture = typeof phantom === 'object' ? phantom : undefined;
  const cone = simulatesCone(simulation);
  return (
    <>
      <Choice<PhantomName | 'picture' | 'pick'>
        label="Phantom"
        term="phantom"
        hint={cone ? 'The others have no 3-D form.' : 'The object that is scanned.'}
        value={typeof phantom === 'object' ? 'picture' : phantom}
        options={
          cone
            ? VOLUME_PHANTOMS.map((name) => [name, PHANTOM_LABELS[name]])
            : {
                ...PHANTOM_LABELS,
                ...(picture && { picture: picture.name }),
                pick: 'Your picture…',
              }
        }
        onChange={(name) => {
          if (name === 'pick') pickFiles({ take: ([file]) => file && acceptPhantom(file) });
          else if (name !== 'picture') editSimulation({ phantom: name });
        }}
      />
      {!matrices && (
        <NumberField
          {...simulated(simulation, 'size')}
          label="Size"
          unit="px"
          hint="Pixels across; the bins follow in proportion."
          {...(cone && {
            max: CONE_LIMITS.size,
            unit: 'voxels',
            hint: 'Along each side; the bins follow in proportion.',
          })}
          onChange={(next) => editSimulation({ size: next, bins: scaledBins(bins, next / size) })}
        />
      )}
      <Choice
        label="Sinogram"
        term="sinogram"
        hint="Data from the solver’s own projector flatter it. Analytic data come from none, like real data."
        value={sinogram}
        options={{
          strip: matrices ? 'Your R' : 'Strip projector',
          ...(!picture && { analytic: 'Analytic' }),
        }}
        onChange={(kind) => editSimulation({ sinogram: kind })}
      />
      <NumberField
        {...simulated(simulation, 'seed')}
        label="Seed"
        unit="whole number"
        hint="The same seed gives the same noise."
      />
    </>
  );
}
