/** Pointer, wheel and keys on one of the three planes. */
import { useEffect, useEffectEvent, useRef, type KeyboardEvent, type PointerEvent } from 'react';
import { inside, voxelAt, type Plane, type Voxel } from './planes.ts';

export const KEYS =
  'Arrow keys move the crosshair; Page Up, Page Down and the wheel go through the planes; Shift takes ten steps.';

/** A wheel's notch is more than this, and a touchpad sends many small parts of it. */
const WHEEL_PIXELS = 30;

export interface Crosshair {
  voxel: Voxel;
  move(to: Voxel): void;
}

export function useCrosshairGestures(
  plane: Plane,
  shape: readonly number[],
  { voxel, move }: Crosshair,
) {
  const ref = useRef<HTMLButtonElement>(null);
  const shift = (axis: number, steps: number) =>
    move(inside(voxel.with(axis, voxel[axis] + steps), shape));
  const turnPage = useEffectEvent((steps: number) => shift(plane.normal, steps));

  // React's own wheel listeners are passive, and could not keep the page from scrolling.
  useEffect(() => {
    const surface = ref.current!;
    let turned = 0;
    function onWheel(event: WheelEvent): void {
      if (event.ctrlKey || (scrollsAround(surface) && !surface.matches(':focus'))) return;
      event.preventDefault();
      // With Shift, browsers turn the wheel sideways.
      turned += (event.deltaY || event.deltaX) * (event.deltaMode ? WHEEL_PIXELS : 1);
      if (Math.abs(turned) < WHEEL_PIXELS) return;
      turnPage(Math.sign(turned) * (event.shiftKey ? 10 : 1));
      turned = 0;
    }
    surface.addEventListener('wheel', onWheel, { passive: false });
    return () => surface.removeEventListener('wheel', onWheel);
  }, []);

  function follow({ currentTarget: surface, clientX, clientY, pointerId }: PointerEvent): void {
    if (!surface.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = surface.getBoundingClientRect();
    move(voxelAt([(clientX - left) / width, (clientY - top) / height], plane, shape, voxel));
  }

  function onPointerDown(event: PointerEvent<HTMLElement>): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    // Safari does not focus a button that is clicked.
    event.currentTarget.focus({ preventScroll: true });
    // A finger may be about to scroll the page.
    if (event.pointerType !== 'touch') follow(event);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const right = plane.reversed ? -1 : 1;
    const step = {
      ArrowLeft: [plane.across, -right],
      ArrowRight: [plane.across, right],
      ArrowUp: [plane.down, -1],
      ArrowDown: [plane.down, 1],
      PageUp: [plane.normal, -1],
      PageDown: [plane.normal, 1],
    }[event.key];
    if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    shift(step[0], step[1] * (event.shiftKey ? 10 : 1));
  }

  return { ref, onKeyDown, onPointerDown, onPointerMove: follow, onPointerUp: follow };
}

/** Whether the wheel has other work here. It then belongs to a view only once that has the focus. */
function scrollsAround({ parentElement: parent }: Element): boolean {
  if (!parent) return false;
  const may = !parent.parentElement || /auto|scroll/.test(getComputedStyle(parent).overflowY);
  return (may && parent.scrollHeight > parent.clientHeight + 1) || scrollsAround(parent);
}
