import { SlidersHorizontal } from 'lucide-react';
import {
  PROJECTOR_KINDS,
  type Backprojector,
  type ForwardProjector,
} from '../../core/operators/operator.ts';
import { simulatesCone } from '../../experiment/cone.ts';
import type { Source } from '../../experiment/experiment.ts';
import {
  backprojectorLabel,
  capitalised,
  methodLabels,
  projectorName,
} from '../../experiment/names.ts';
import { isMismatched, type Side } from '../../reconstruction/settings.ts';
import { editSide, SIDE_NAMES, useExperiment, type SideIndex } from '../../state/experiment.ts';
import { Select } from '../controls/Choice.tsx';
import { Popover } from '../controls/Popover.tsx';
import { PanelExport } from '../export/PanelExport.tsx';
import { SideOptions } from './SideOptions.tsx';

/** The forward projector's own transpose is the exact adjoint, and is not listed twice unless chosen. */
function backprojectors(forward: ForwardProjector, side: Side, source: Source) {
  const kinds: Backprojector[] = source.matrices
    ? ['own']
    : PROJECTOR_KINDS.filter((kind) => kind !== forward || kind === side.backprojector);
  const others = kinds.map((kind) => {
    const name = capitalised(backprojectorLabel(kind, simulatesCone(source)));
    return [kind, kind === forward ? `${name} (exact)` : name] as const;
  });
  return [['exact', 'Exact adjoint'] as const, ...others];
}

const WINDOWS = {
  'ram-lak': 'Ram-Lak',
  'shepp-logan': 'Shepp-Logan',
  cosine: 'Cosine',
  hamming: 'Hamming',
  hann: 'Hann',
};

export function SideHead({ index }: { index: SideIndex }) {
  const side = useExperiment((state) => state.sides[index]);
  const model = useExperiment((state) => state.model);
  const source = useExperiment((state) => state.source);
  const { matrices } = source;
  const single = useExperiment((state) => state.single);
  const name = SIDE_NAMES[index];
  return (
    <div className={`side-head row wrap side-${index}`}>
      <h2 className="sided">{single ? 'Method' : name}</h2>
      <Select
        aria-label={`${name} method`}
        title="The reconstruction method"
        value={side.method}
        options={methodLabels(model, source)}
        onChange={(method) => editSide(index, { method, iterations: 'auto' })}
      />
      {side.method === 'fbp' ? (
        <Select
          aria-label={`${name} filter`}
          title="Later windows are smoother and less noisy"
          value={side.window}
          options={WINDOWS}
          onChange={(window) => editSide(index, { window })}
        />
      ) : (
        (!single || isMismatched(side, model)) && (
          <Select
            aria-label={`${name} backprojector`}
            title={`What stands in for the transpose of ${matrices ? '' : 'the '}${projectorName(model, { matrices })}`}
            value={side.backprojector}
            options={backprojectors(model.projector, side, source)}
            onChange={(backprojector) => editSide(index, { backprojector })}
          />
        )
      )}
      <span className="row tools">
        <Popover
          icon={SlidersHorizontal}
          label={`${name} options`}
          hint="Steps, mismatch correction and stopping"
          disabled={side.method === 'fbp'}
        >
          <SideOptions index={index} side={side} />
        </Popover>
        <PanelExport id={index === 0 ? 'left' : 'right'} title={`${name} reconstruction`} />
      </span>
    </div>
  );
}
