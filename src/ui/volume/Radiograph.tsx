import { useRef, type CSSProperties, type PointerEvent } from 'react';
import { clamp } from '../../core/clamp.ts';
import type { Region } from '../../live/volume/region.ts';
import { editScanOptions } from '../../state/experiment.ts';
import { WHOLE, type Spot } from '../../state/view.ts';
import { useChoice } from '../../state/volume/choice.ts';
import { Raster } from '../panels/Raster.tsx';
import { onRadiograph, type Shown } from './onRadiograph.ts';

type Handle = 'slice' | 'top' | 'bottom' | 'side';

/** In pixels of the screen: how near a line is grabbed, and how far a click may move. */
const REACH = 6;
/** A detector of a few rows is stretched to this. */
const MAX_ASPECT = 4;

const percent = (share: number) => `${100 * share}%`;

/** A view of the scan, with the slice and the region to drag. Their fields do the same by keyboard. */
export function Radiograph({ outline, slice }: { outline: Shown; slice: number }) {
  const region = useChoice((state) => state.region);
  const drag = useRef<{ from: Spot; held: Region; handle?: Handle; moved: boolean }>(undefined);
  const places = onRadiograph(outline);
  const { top, bottom, left, right } = places.box(region);
  const line = places.placeOfRow(slice);

  function locate({ currentTarget, clientX, clientY }: PointerEvent) {
    const { x, y, width, height } = currentTarget.getBoundingClientRect();
    const spot: Spot = [clamp((clientX - x) / width, 0, 1), clamp((clientY - y) / height, 0, 1)];
    const near = (place: number, axis: 0 | 1) =>
      Math.abs(spot[axis] - place) * (axis ? height : width) <= REACH;
    const reached: [Handle, boolean][] = [
      ['slice', near(line, 1)],
      ['top', near(top, 1)],
      ['bottom', near(bottom, 1)],
      ['side', near(left, 0) || near(right, 0)],
    ];
    return { spot, near, handle: reached.find(([, is]) => is)?.[0] };
  }

  function press(event: PointerEvent<HTMLElement>): void {
    if (event.button !== 0) return;
    const { spot, handle } = locate(event);
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { from: spot, held: region, handle, moved: false };
  }

  function move(event: PointerEvent<HTMLElement>): void {
    const { spot, near, handle: over } = locate(event);
    if (!drag.current) return void (event.currentTarget.dataset.over = over ?? '');
    const { from, held, handle } = drag.current;
    drag.current.moved ||= handle === 'slice' || !near(from[0], 0) || !near(from[1], 1);
    if (!drag.current.moved) return;
    if (handle === 'slice') return editScanOptions({ slice: places.rowAt(spot[1]) });
    const [depth, width] = [places.depthAt(spot[1]), places.widthAt(spot[0])];
    const next = !handle
      ? {
          top: places.depthAt(from[1]),
          bottom: depth,
          width: Math.max(width, places.widthAt(from[0])),
        }
      : { ...held, ...(handle === 'side' ? { width } : { [handle]: depth }) };
    const [upper, lower] = [Math.min(next.top, next.bottom), Math.max(next.top, next.bottom)];
    useChoice.setState({ region: { top: upper, bottom: lower, width: next.width } });
  }

  function lift(event: PointerEvent): void {
    if (drag.current && !drag.current.moved)
      editScanOptions({ slice: places.rowAt(locate(event).spot[1]) });
  }

  return (
    <figure
      className="radiograph"
      aria-label="Radiograph"
      style={{ '--aspect': Math.min(MAX_ASPECT, places.aspect) } as CSSProperties}
      onPointerDown={press}
      onPointerMove={move}
      onPointerUp={lift}
      onLostPointerCapture={() => (drag.current = undefined)}
    >
      <Raster
        data-panel="radiograph"
        viewport={WHOLE}
        layer={outline.radiograph}
        window={outline.radiographWindow}
      />
      <span
        className="region"
        style={{ inset: [top, 1 - right, 1 - bottom, left].map(percent).join(' ') }}
      />
      <span className="slice" style={{ top: percent(line) }} />
    </figure>
  );
}
