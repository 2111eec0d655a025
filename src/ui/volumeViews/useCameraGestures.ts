/** Turning the 3-D rendering, by pointer and keys. */
import { useRef, type KeyboardEvent, type PointerEvent } from 'react';
import { clamp } from '../../core/clamp.ts';

/** Angles in degrees. At zero the camera looks along y, as the coronal view does. */
export interface Camera {
  azimuth: number;
  elevation: number;
}

/** From above, the front and the right, which are the sides that the three planes are seen from. */
export const FIRST_CAMERA: Camera = { azimuth: -35, elevation: 25 };

export const KEYS = 'Drag or use the arrow keys to turn it; 0 turns it back.';

const DEGREES_A_PIXEL = 0.5;
const DEGREES_A_KEY = 10;
const ARROWS = new Map([
  ['ArrowLeft', [-1, 0]],
  ['ArrowRight', [1, 0]],
  ['ArrowUp', [0, -1]],
  ['ArrowDown', [0, 1]],
]);

export function useCameraGestures(aim: (change: (camera: Camera) => Camera) => void) {
  const last = useRef([0, 0]);
  const turn = (right: number, down: number) =>
    aim(({ azimuth, elevation }) => ({
      azimuth: azimuth + right,
      elevation: clamp(elevation + down, -90, 90),
    }));

  function onPointerDown({ currentTarget, pointerId, button, clientX, clientY }: PointerEvent) {
    if (button === 0) currentTarget.setPointerCapture(pointerId);
    last.current = [clientX, clientY];
  }

  function onPointerMove({ currentTarget, pointerId, clientX, clientY }: PointerEvent): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const [x, y] = last.current;
    last.current = [clientX, clientY];
    turn(DEGREES_A_PIXEL * (clientX - x), DEGREES_A_PIXEL * (clientY - y));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const arrow = ARROWS.get(event.key);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) turn(DEGREES_A_KEY * arrow[0], DEGREES_A_KEY * arrow[1]);
    else if (event.key === '0') aim(() => FIRST_CAMERA);
    else return;
    event.preventDefault();
  }

  return { onPointerDown, onPointerMove, onKeyDown };
}
