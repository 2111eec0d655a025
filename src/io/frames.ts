import type { Vector } from '../core/vector.ts';
import type { Dataset } from './dataFile.ts';
import {
  createDataset,
  rowStarts,
  shapeOfBox,
  stridesOf,
  type Box,
  type Description,
} from './dataset.ts';
import { vectorFor, type Dtype } from './numbers.ts';
import { countOf } from './sizes.ts';

/** A dataset whose frames are stored apart. A frame spans the last `frameAxes` axes. */
export function framedDataset(
  about: Description & { dtype: Dtype },
  frameAxes: number,
  readFrame: (frame: number, region: Box) => Promise<Vector>,
): Dataset {
  const outer = about.shape.length - frameAxes;
  const strides = [...stridesOf(about.shape.slice(0, outer)), 0];
  return createDataset(about, async (box) => {
    const region = box.slice(outer);
    if (outer === 0) return readFrame(0, region);
    const values = vectorFor(about.dtype, countOf(shapeOfBox(box)));
    let filled = 0;
    for (const frame of rowStarts([...box.slice(0, outer), [0, 1]], strides)) {
      const part = await readFrame(frame, region);
      values.set(part, filled);
      filled += part.length;
    }
    return values;
  });
}
