/** A volume's geometry, from that of its slices and what is known of its rows. */
import { clamp } from '../../core/clamp.ts';
import type { Geometry } from '../../core/geometry.ts';
import { LIMITS } from '../../core/limits.ts';
import { parseAnyGeometry } from '../../core/parseGeometry.ts';
import type { Span } from '../../core/space.ts';
import { rowsPerSlice, sliceOfRow, type VolumeGeometry } from '../../core/volume/geometry.ts';
import type { Plan } from '../files/plan.ts';
import { toBinned } from '../prepare/plane.ts';

/** `rowSize` and `centreRow` are the file's, and `binning` of its rows make one. */
export function volumeGeometry(
  { area, geometry: whole }: Plan,
  plane: Geometry,
  ofFile: { rowSize: number; centreRow: number },
  binning: number,
): VolumeGeometry {
  const rows = Math.floor(area.slices / binning);
  if (plane.beam === 'parallel') return checked({ ...plane, beam: 'stack', depth: rows });
  const [rowSize, centreRow] = [ofFile.rowSize * binning, toBinned(ofFile.centreRow, binning)];
  const cone = { ...plane, beam: 'cone' as const, depth: 1, rows, rowSize, centreRow };
  if (whole?.beam === 'cone') {
    const zoom = plane.width / whole.width;
    const { centreSlice: level } = whole;
    return checked({
      ...cone,
      depth: Math.max(1, Math.round(whole.depth * zoom)),
      ...(level !== undefined && { centreSlice: zoom === 1 ? level : (level + 0.5) * zoom - 0.5 }),
    });
  }
  const seen = (2 * Math.max(centreRow + 0.5, rows - 0.5 - centreRow)) / rowsPerSlice(cone);
  return checked({ ...cone, depth: clamp(Math.ceil(seen - 1e-6), 1, LIMITS.rows) });
}

function checked(geometry: VolumeGeometry): VolumeGeometry {
  parseAnyGeometry(geometry);
  return geometry;
}

/** The slices whose middles these rows of the file see on the axis; at least one. */
export function slicesOfRows(geometry: VolumeGeometry, rows: Span, binning: number): Span {
  const [first, end] = rows.map((row) =>
    Math.ceil(sliceOfRow(geometry, toBinned(row - 0.5, binning)) - 1e-6),
  );
  const top = clamp(first, 0, geometry.depth - 1);
  return [top, clamp(end, top + 1, geometry.depth)];
}
