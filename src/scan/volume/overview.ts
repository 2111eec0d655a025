/** What a few whole views show of all the rows: the open beam, the object's width and its densest row. */
import { dot } from '../../core/vector.ts';
import type { Preparation } from '../options.ts';
import { judgeEnds, peakOf, type Ends } from '../prepare/air.ts';
import { fromBinned, spread, type Plane } from '../prepare/plane.ts';
import type { SliceStack } from '../stack.ts';
import { readRadiographs, sinogramOf } from './radiographs.ts';

const [VIEWS, BANDS] = [16, 128];

export interface Overview {
  air?: number;
  /** Bands of rows as sinograms, with how their views end. */
  bands: { plane: Plane; ends: Ends }[];
  /** In the file's rows. */
  strongestRow: number;
}

export async function readOverview(stack: SliceStack, options: Preparation): Promise<Overview> {
  const height = Math.ceil(stack.plan.cube.slices / BANDS);
  const views = spread(stack.order.length, VIEWS);
  const all = await readRadiographs(stack, options, views, [height, 1]);
  const planes = Array.from({ length: all.rows }, (_, row) => sinogramOf(all, row));
  const energies = planes.map(({ values }) => dot(values, values));
  const strongest = Math.max(0, energies.indexOf(Math.max(...energies)));
  const peak = peakOf(planes[strongest]);
  // Each row then gets its own level of air, so only its shape can tell.
  const levelled = all.air !== undefined || options.zeroAir === true;
  const bands = planes.map((plane) => {
    const ends = judgeEnds(plane, false, peak);
    return { plane, ends: ends.cut || !levelled ? ends : { truncated: false, cut: false } };
  });
  return { air: all.air, bands, strongestRow: Math.round(fromBinned(strongest, height)) };
}
