import { generalEngine } from '../../src/core/models/generalEngine.ts';
import { DEFAULT_MODEL } from '../../src/core/models/model.ts';
import { kindOf } from '../../src/core/operators/operator.ts';
import { referenceProjector } from '../../src/core/operators/referenceProjector.ts';

/** The general engine on a scan's plain projectors: what every fast engine is held to. */
export function referenceEngine(
  scan,
  backprojector,
  factory = referenceProjector,
  model = DEFAULT_MODEL,
) {
  const { geometry } = scan;
  const projector = factory(geometry, model.projector);
  const back = factory(geometry, kindOf(backprojector, model.projector));
  const shape = [geometry.height, geometry.width];
  return generalEngine({ data: scan, shape, projector, back }, model, geometry.bins);
}
