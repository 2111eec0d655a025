import { generalEngine } from '../../src/core/models/generalEngine.ts';
import { DEFAULT_MODEL } from '../../src/core/models/model.ts';
import { blended } from '../../src/core/operators/combine.ts';
import { kindOf } from '../../src/core/operators/operator.ts';
import { referenceProjector } from '../../src/core/operators/referenceProjector.ts';
import { shapeOf } from '../../src/core/volume/geometry.ts';

/** The general engine on a scan's plain projectors: what every fast engine is held to. */
export function referenceEngine(
  scan,
  backprojector,
  factory = referenceProjector,
  model = DEFAULT_MODEL,
  blend = 1,
) {
  const { geometry } = scan;
  const projector = factory(geometry, model.projector);
  const back = blended(projector, factory(geometry, kindOf(backprojector, model.projector)), blend);
  const shape = shapeOf(geometry);
  return generalEngine({ data: scan, shape, projector, back }, model, geometry.bins);
}
