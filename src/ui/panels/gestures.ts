/** Pointer, wheel and keys on a picture. */
import { useEffect, useRef, type KeyboardEvent, type PointerEvent } from 'react';
import { clamp } from '../../core/clamp.ts';
import { useExperiment } from '../../state/experiment.ts';
import {
  panBy,
  pixelAt,
  showWhole,
  useView,
  zoomBy,
  type Space,
  type Spot,
} from '../../state/view.ts';
import { tabsFor } from '../charts/tabs.ts';
import { eachAxis, toPicture, type Sight, type Size } from '../../state/viewport.ts';
import { clearRegion, figureOf, setEnd } from './drawing.ts';

/** A press that moves less than this, in CSS pixels, is a click. */
const CLICK_SLOP = 4;
const ARROWS = new Map([
  ['ArrowLeft', [-1, 0]],
  ['ArrowRight', [1, 0]],
  ['ArrowUp', [0, -1]],
  ['ArrowDown', [0, 1]],
]);

/** In a margin of the frame it is outside the picture. */
function spotOf(event: { clientX: number; clientY: number }, frame: Element, sight: Sight): Spot {
  const { left, top, width, height } = frame.getBoundingClientRect();
  return toPicture(sight, [(event.clientX - left) / width, (event.clientY - top) / height]);
}

const isInside = (spot: Spot) => spot.every((share) => share >= 0 && share <= 1);
const nearestInside = (spot: Spot) => eachAxis((i) => clamp(spot[i], 0, 1));

function probe(space: Space, spot: Spot): void {
  if (space === 'image' && isInside(spot) && tabsFor(useExperiment.getState()).includes('pixel'))
    useView.setState({ probe: spot, tab: 'pixel' });
}

/** The Pan switch is on. It is offered only where there is something to pan. */
const switchedToPan = ({ span }: Sight) => useView.getState().panning && Math.min(...span) < 1;

/** `sightNow` reads the store, since several events may come between two renders. */
export function useGestures(space: Space, size: Size, sightNow: () => Sight) {
  const ref = useRef<HTMLButtonElement>(null);
  const press = useRef<{ spot: Spot; x: number; y: number; travelled: number }>(undefined);

  // React's own wheel listeners are passive, and could not keep the page from scrolling.
  useEffect(() => {
    const frame = ref.current;
    function onWheel(event: WheelEvent): void {
      const pageScrolls = document.documentElement.scrollHeight > innerHeight + 1;
      if (!frame || (pageScrolls && !event.ctrlKey)) return;
      event.preventDefault();
      zoomBy(
        space,
        Math.exp(-clamp(event.deltaY, -120, 120) / 400),
        spotOf(event, frame, sightNow()),
      );
    }
    frame?.addEventListener('wheel', onWheel, { passive: false });
    return () => frame?.removeEventListener('wheel', onWheel);
  }, [space, sightNow]);

  /** By shares of the frame. */
  function pan(by: Spot): void {
    const { span } = sightNow();
    panBy(
      space,
      eachAxis((i) => by[i] * span[i]),
    );
  }

  const measuring = () => figureOf(space, useView.getState()) === 'region';

  function click(spot: Spot): void {
    if (!measuring()) probe(space, spot);
    else if (!switchedToPan(sightNow())) clearRegion();
  }

  function onPointerMove(event: PointerEvent<HTMLElement>): void {
    const { currentTarget: frame, clientX: x, clientY: y } = event;
    const spot = spotOf(event, frame, sightNow());
    useView.setState({ cursor: isInside(spot) ? { space, spot } : undefined });
    const held = press.current;
    if (!held) return;
    const travelled = held.travelled + Math.hypot(x - held.x, y - held.y);
    press.current = { ...held, x, y, travelled };
    const figure = figureOf(space, useView.getState());
    if (!figure || event.shiftKey || switchedToPan(sightNow()))
      pan([(held.x - x) / frame.clientWidth, (held.y - y) / frame.clientHeight]);
    else if (travelled > CLICK_SLOP)
      useView.setState({ [figure]: [nearestInside(held.spot), nearestInside(spot)] });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { cursor, region } = useView.getState();
    const spot = cursor?.space === space ? cursor.spot : sightNow().centre;
    const arrow = ARROWS.get(event.key);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow && event.shiftKey) {
      pan([arrow[0] / 10, arrow[1] / 10]);
    } else if (arrow) {
      const [column, row] = pixelAt(spot, size);
      const moved = [(column + arrow[0] + 0.5) / size.width, (row + arrow[1] + 0.5) / size.height];
      useView.setState({ cursor: { space, spot: [clamp(moved[0], 0, 1), clamp(moved[1], 0, 1)] } });
    } else if (event.key === '+' || event.key === '=') zoomBy(space, 1.5, spot);
    else if (event.key === '-') zoomBy(space, 1 / 1.5, spot);
    else if (event.key === '0') showWhole();
    else if (event.key === '[') setEnd(space, 0, spot);
    else if (event.key === ']') setEnd(space, 1, spot);
    else if (event.key === 'Escape' && region && measuring()) clearRegion();
    else if (event.key === 'Enter' || event.key === ' ') probe(space, spot);
    else return;
    event.preventDefault();
  }

  return {
    ref,
    onKeyDown,
    onPointerMove,
    onPointerDown(event: PointerEvent<HTMLElement>) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      press.current = {
        spot: spotOf(event, event.currentTarget, sightNow()),
        x: event.clientX,
        y: event.clientY,
        travelled: 0,
      };
    },
    onPointerUp() {
      if (press.current && press.current.travelled <= CLICK_SLOP) click(press.current.spot);
      press.current = undefined;
    },
    onPointerCancel: () => (press.current = undefined),
    onPointerLeave: () => useView.setState({ cursor: undefined }),
    onBlur: () => useView.setState({ cursor: undefined }),
  };
}
