import { simulatesCone } from '../../experiment/cone.ts';
import { activeSides } from '../../experiment/experiment.ts';
import { backprojectorLabel } from '../../experiment/names.ts';
import { BLENDS, canBlend } from '../../reconstruction/settings.ts';
import { editSide, SIDE_NAMES, useExperiment } from '../../state/experiment.ts';
import { NumberField } from '../controls/NumberField.tsx';

/** Steps that back off hold much, so it takes tens of times the mismatch to wreck the paper's case. */
const TRACK = { from: 0.1, to: BLENDS.max, fromZero: true };

/** The slider of the mismatched side. Should both be mismatched, each has its own. */
export function BlendField() {
  const sides = useExperiment((state) => state.sides);
  const model = useExperiment((state) => state.model);
  const single = useExperiment((state) => state.single);
  const cone = useExperiment((state) => simulatesCone(state.source));
  const blending = activeSides({ single }).filter((i) => canBlend(sides[i], model));
  if (blending.length === 0) {
    return (
      <p className="hint">
        {single
          ? 'Compare adds a run with a mismatched backprojector.'
          : 'Neither run has a mismatch to blend. Choose another backprojector above one of them.'}
      </p>
    );
  }
  return blending.map((i) => (
    <NumberField
      key={i}
      {...BLENDS}
      label={blending.length > 1 ? `${SIDE_NAMES[i]} mismatch` : 'Mismatch'}
      term="mismatch"
      unit="t"
      hint={`The ${SIDE_NAMES[i].toLowerCase()} run uses V = R + t(S − R): 0 is the exact adjoint, 1 is ${backprojectorLabel(sides[i].backprojector, cone)}, and more exaggerates.`}
      track={TRACK}
      value={sides[i].blend}
      onChange={(blend) => editSide(i, { blend })}
    />
  ));
}
