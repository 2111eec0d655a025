/** What a volume will take in memory and time on this machine, and whether it fits. */
import { MOST_BYTES } from '../../backends/wasm/layout.ts';
import { formatBytes } from '../../core/formatNumber.ts';
import type { Span } from '../../core/space.ts';
import { shapeOf } from '../../core/volume/geometry.ts';
import { lengthOf, piecesOf } from '../../core/volume/reach.ts';
import { METHODS } from '../methods/table.ts';
import { splitSettings, type ReconstructSettings } from '../settings.ts';
import { BASE_BYTES, demandsOf, type Outline } from './demands.ts';
import type { Machine, VolumeCost } from './job.ts';
import { secondsPerVoxelView } from './pace.ts';
import { checkSlices } from './slab.ts';

function refusalOf(
  source: Outline,
  settings: ReconstructSettings,
  { memory = Infinity, slices }: Machine,
  { wasm, bytes }: { wasm: number; bytes: number },
) {
  if (wasm <= MOST_BYTES && bytes <= memory) return undefined;
  const [depth, ...sides] = shapeOf(source.geometry);
  const size = [slices ? lengthOf(slices) : depth, ...sides].join(' × ');
  const lack =
    wasm > MOST_BYTES
      ? `${formatBytes(wasm)} of memory in one piece, and WebAssembly has 4 GB`
      : `about ${formatBytes(bytes)} of memory, and there is ${formatBytes(memory)}`;
  const direct = METHODS[splitSettings(settings).side.method].direct;
  return `A volume of ${size} from ${source.geometry.anglesDeg.length} views needs ${lack}. Bin the data, or choose a smaller region or fewer slices${direct ? '' : ', or FBP, which streams'}.`;
}

export function volumeCost(
  source: Outline,
  settings: ReconstructSettings,
  machine: Machine = {},
): VolumeCost {
  const { wasm, beside, work } = demandsOf(source, settings, machine);
  const bytes = BASE_BYTES + wasm + beside;
  return {
    bytes,
    get seconds() {
      return work * secondsPerVoxelView();
    },
    refusal: refusalOf(source, settings, machine, { wasm, bytes }),
  };
}

/** The slices as one slab if they fit, and else as few as do. If none does, each is one slice, and is refused. */
export function slabsThatFit(
  source: Outline,
  settings: ReconstructSettings,
  machine: Machine = {},
): Span[] {
  const wanted = checkSlices(source.geometry, machine.slices);
  for (let count = 1; ; count = Math.ceil(1.25 * count)) {
    const depth = Math.ceil(lengthOf(wanted) / count);
    const slabs = piecesOf(wanted, depth);
    const fits = (slices: Span) => !volumeCost(source, settings, { ...machine, slices }).refusal;
    if (depth === 1 || slabs.every(fits)) return slabs;
  }
}
