import { useLayoutEffect, useRef, useState, type ComponentProps, type RefObject } from 'react';
import type { DisplayWindow } from '../../core/picture.ts';
import { paintUrgently, queuePaint } from '../../state/scheduler/paint.ts';
import { MAX_URGENT_PIXELS } from '../../state/scheduler/policy.ts';
import { sightOf, WHOLE, type Viewport } from '../../state/viewport.ts';
import { pixelsOf, type Colours } from './colours.ts';
import { detailOf, placeOf, stretchInView, type Stretch } from './detail.ts';
import type { Layer } from './layer.ts';

interface Props extends ComponentProps<'canvas'> {
  layer: Layer;
  window: DisplayWindow;
  colours?: Colours;
  /** For a canvas that fills its parent. A large picture is then painted only as far as it is seen. */
  viewport?: Viewport;
  /** The parent's aspect over the picture's. */
  shape?: number;
  /** Paints at once, unless that would be a long task. */
  urgent?: boolean;
}

/** A canvas, as a rule with one pixel for each value. */
export function Raster({
  layer,
  window: [low, high],
  colours = 'grey',
  viewport,
  shape,
  urgent,
  style,
  ...rest
}: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pixels = useRef<ImageData>(undefined);
  const { width, height, values, minus, absolute } = layer;
  const { span, centre } = sightOf(viewport ?? WHOLE, shape);
  const large = viewport !== undefined && width * height > MAX_URGENT_PIXELS;
  const screen = useScreenPixels(canvas, large);
  // As text, so that the same part is not painted again.
  const part = JSON.stringify(
    large && screen
      ? [width, height].map((length, i) => stretchInView(length, screen[i], 1 / span[i], centre[i]))
      : [],
  );
  useLayoutEffect(() => {
    function paint(): void {
      const target = canvas.current;
      const [across, down] = JSON.parse(part) as Stretch[];
      if (!target || (large && !across)) return;
      const whole = { width, height, values, minus, absolute };
      const shown = large ? detailOf(whole, across, down) : whole;
      pixels.current = pixelsOf(shown, [low, high], colours, pixels.current);
      if (target.width !== shown.width || target.height !== shown.height)
        Object.assign(target, { width: shown.width, height: shown.height });
      target.style.setProperty('--part', large ? placeOf(whole, across, down) : null);
      target.getContext('2d')?.putImageData(pixels.current, 0, 0);
    }
    if (urgent) paintUrgently(canvas, paint, width * height);
    else queuePaint(canvas, paint);
  }, [urgent, large, part, width, height, values, minus, absolute, low, high, colours]);
  const transform = `scale(${1 / span[0]}, ${1 / span[1]}) translate(${100 * (0.5 - centre[0])}%, ${100 * (0.5 - centre[1])}%) var(--part,)`;
  return <canvas ref={canvas} style={{ ...style, transform }} {...rest} />;
}

/** The size of what holds the canvas, in the screen's own pixels. */
function useScreenPixels(canvas: RefObject<HTMLElement | null>, wanted: boolean) {
  const [size, setSize] = useState<number[]>();
  useLayoutEffect(() => {
    if (!wanted) return;
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize(
        [contentRect.width, contentRect.height].map((side) => Math.max(1, side * devicePixelRatio)),
      ),
    );
    observer.observe(canvas.current!.parentElement!);
    return () => observer.disconnect();
  }, [canvas, wanted]);
  return size;
}
