/** The sentence that says what is being compared. */
import type { Model } from '../../core/models/model.ts';
import type { Experiment, Source } from '../../experiment/experiment.ts';
import { backprojectorName, methodLabels, PHANTOM_LABELS } from '../../experiment/names.ts';
import { scanName } from '../../experiment/scanName.ts';
import { withExactAdjoint } from '../../reconstruction/assess/exactTwin.ts';
import { isCorrected, isMismatched, type Side } from '../../reconstruction/settings.ts';
import { counted } from '../../scan/findings.ts';
import { same, type SideIndex } from '../../state/experiment.ts';
import { mismatchedSides } from '../../study/sweepSides.ts';
import { phrase, term, type Phrase } from './phrase.ts';

/** What is known of a measured scan once it is read. */
export interface Extent {
  views?: number;
  /** Absent where the scan has only one. */
  slice?: number;
}

/** The mismatched side, if the other is the same run with the exact adjoint. */
export function mismatchedTwin({
  model,
  weights,
  sides,
}: Pick<Experiment, 'model' | 'weights' | 'sides'>): SideIndex | undefined {
  const mismatched = mismatchedSides({ sides, model });
  const [left, right] = sides.map((side) =>
    withExactAdjoint({ model, weights, side: { ...side, blend: 1 } }),
  );
  return mismatched.length === 1 && same(left, right) ? mismatched[0] : undefined;
}

export function methodWords({ method }: Side, model: Model, source: Source): Phrase {
  const label = methodLabels(model, source)[method];
  if (method === 'tv') return term(model.regulariser, label);
  return method === 'fbp' ? term(label === 'FDK' ? 'fdk' : 'fbp', label) : [label];
}

function subjectOf(source: Source, { views, slice }: Extent): Phrase {
  const count = source.kind === 'simulated' && !source.matrices ? source.views : views;
  const from = count === undefined ? '' : phrase` from ${term('view', counted(count, 'view'))}`;
  if (source.kind === 'measured')
    return phrase`${slice === undefined ? '' : `slice ${slice} of `}“${scanName(source.files)}”${from}`;
  const { phantom } = source;
  return typeof phantom === 'object'
    ? phrase`“${phantom.name}”${from}`
    : phrase`the ${PHANTOM_LABELS[phantom]} ${term('phantom')}${from}`;
}

function backprojectorWords(side: Side, model: Model, source: Source): Phrase {
  if (!isMismatched(side, model)) return phrase`the ${term('adjoint', 'exact adjoint')}`;
  const corrected = isCorrected(side, model) ? ', corrected' : '';
  return phrase`a ${term('mismatch', 'mismatched')} ${term('backprojector')} (${backprojectorName(side, model, source)}${corrected})`;
}

function sideWords(side: Side, model: Model, source: Source): Phrase {
  const method = methodWords(side, model, source);
  return side.method === 'fbp'
    ? phrase`${method} (${side.window})`
    : phrase`${method} with ${backprojectorWords(side, model, source)}`;
}

export function leadOf(experiment: Experiment, extent: Extent = {}): Phrase {
  const { source, model, sides, single } = experiment;
  const subject = subjectOf(source, extent);
  const method = methodWords(sides[0], model, source);
  if (single) {
    const after = isMismatched(sides[0], model) ? sideWords(sides[0], model, source) : method;
    return phrase`A reconstruction of ${subject}: left of the divider by plain ${term('fbp', 'filtered backprojection')}, and right of it by ${after}.`;
  }
  if (mismatchedTwin(experiment) === undefined) {
    const [left, right] = sides.map((side) => sideWords(side, model, source));
    return phrase`Two CT reconstructions of ${subject}: on the left ${left}, and on the right ${right}.`;
  }
  const [left, right] = sides.map((side) => backprojectorWords(side, model, source));
  return phrase`Two CT reconstructions by ${method} of ${subject} differ in one step: the left spreads the data back with ${left}, the right with ${right}.`;
}
