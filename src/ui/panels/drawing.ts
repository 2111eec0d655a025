/** What a drag draws on an image: under the Profile tab a line, and under Histogram a rectangle. */
import { pixelAt, useView, type Space, type View } from '../../state/view.ts';
import type { Part, Size, Spot } from '../../state/viewport.ts';

export type Figure = 'profile' | 'region';

export function figureOf(space: Space, { tab }: View): Figure | undefined {
  if (space !== 'image') return undefined;
  return tab === 'profile' ? 'profile' : tab === 'histogram' ? 'region' : undefined;
}

/** Puts one end of the region at a spot, or under any other tab one end of the profile. */
export function setEnd(space: Space, end: 0 | 1, spot: Spot): void {
  const view = useView.getState();
  const moved = (ends: View['profile']): View['profile'] =>
    end ? [ends[0], spot] : [spot, ends[1]];
  if (figureOf(space, view) === 'region')
    useView.setState({ region: moved(view.region ?? [spot, spot]) });
  else useView.setState({ profile: moved(view.profile), tab: 'profile' });
}

export const clearRegion = () => useView.setState({ region: undefined });

/** The pixels of a region, with those under both of its corners. With no region they are all. */
export function pixelsIn(region: View['region'], { width, height }: Size): Part {
  if (!region) return { left: 0, top: 0, width, height };
  const [[x0, y0], [x1, y1]] = region.map((corner) => pixelAt(corner, { width, height }));
  return {
    left: Math.min(x0, x1),
    top: Math.min(y0, y1),
    width: Math.abs(x1 - x0) + 1,
    height: Math.abs(y1 - y0) + 1,
  };
}
