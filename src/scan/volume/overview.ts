/** What a few whole views show of all the rows: the open beam, the object's width and its densest row. */
import { dot } from '../../core/vector.ts';
import { rememberFor } from '../memo.ts';
import type { Preparation } from '../options.ts';
import { judgeEnds, peakOf, type Ends } from '../prepare/air.ts';
import { fromBinned, spread, type Plane } from '../prepare/plane.ts';
import type { SliceStack } from '../stack.ts';
import { readRadiographs, sinogramOf } from './radiographs.ts';

const [VIEWS, BANDS] = [16, 64];
/** Among so many bands of so few views, noise alone would pass a lower bar somewhere. */
const SIGMAS = 5;

export interface Overview {
  air?: number;
  peak: number;
  /** Bands of rows as sinograms, with how their views end. */
  bands: { plane: Plane; ends: Ends }[];
  /** Both in the file's rows. */
  bandHeight: number;
  strongestRow: number;
}

export const overviewOf = rememberFor(readOverview);

async function readOverview(stack: SliceStack, options: Preparation): Promise<Overview> {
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
    const ends = judgeEnds(plane, false, { peak, sigmas: SIGMAS });
    return { plane, ends: ends.cut || !levelled ? ends : { truncated: false, cut: false } };
  });
  return {
    air: all.air,
    peak,
    bands,
    bandHeight: height,
    strongestRow: Math.round(fromBinned(strongest, height)),
  };
}
