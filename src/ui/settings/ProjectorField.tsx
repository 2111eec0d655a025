import { FORWARD_PROJECTORS, type ForwardProjector } from '../../core/operators/operator.ts';
import { BACKPROJECTOR_LABELS, capitalised } from '../../experiment/names.ts';
import { useExperiment } from '../../state/experiment.ts';
import { setProjector } from '../../state/pair.ts';
import { Choice } from '../controls/Choice.tsx';

const HINTS: Record<ForwardProjector, string> = {
  strip: 'Rays as wide as a bin.',
  line: 'Thin rays, by their length in each pixel (Siddon).',
  joseph: 'Thin rays, interpolated between two pixels.',
  distance: 'Rays as wide as a bin, by their overlap in each row. The fastest in a fan.',
};

export function ProjectorField() {
  const projector = useExperiment((state) => state.model.projector);
  const fromStrip = useExperiment(
    ({ source }) => source.kind === 'simulated' && source.sinogram === 'strip',
  );
  const data =
    fromStrip && projector !== 'strip'
      ? ' The data still come from the strip, so both runs also have a model error.'
      : '';
  return (
    <Choice
      label="Forward"
      term="projector"
      unit="R, in both runs"
      hint={HINTS[projector] + data}
      value={projector}
      options={FORWARD_PROJECTORS.map((kind) => [kind, capitalised(BACKPROJECTOR_LABELS[kind])])}
      onChange={setProjector}
    />
  );
}
