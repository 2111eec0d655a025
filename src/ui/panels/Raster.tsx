import { useLayoutEffect, useRef, type ComponentProps } from 'react';
import type { DisplayWindow } from '../../core/picture.ts';
import { queuePaint } from '../paintQueue.ts';
import { pixelsOf, type Colours } from './colours.ts';
import type { Layer } from './layer.ts';

interface Props extends ComponentProps<'canvas'> {
  layer: Layer;
  window: DisplayWindow;
  colours?: Colours;
  /** Paints at once, unless that would be a long task. */
  urgent?: boolean;
}

const MAX_URGENT_PIXELS = 2 ** 20;

/** A canvas with one pixel for each value. */
export function Raster({ layer, window: [low, high], colours = 'grey', urgent, ...rest }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pixels = useRef<ImageData>(undefined);
  const { width, height, values, minus, absolute } = layer;
  useLayoutEffect(() => {
    function paint(): void {
      const target = canvas.current;
      if (!target) return;
      pixels.current = pixelsOf(
        { width, height, values, minus, absolute },
        [low, high],
        colours,
        pixels.current,
      );
      if (target.width !== width || target.height !== height)
        Object.assign(target, { width, height });
      target.getContext('2d')?.putImageData(pixels.current, 0, 0);
    }
    const now = urgent && width * height <= MAX_URGENT_PIXELS;
    if (now) paint();
    // Either way this replaces an older job that still waits.
    queuePaint(canvas, now ? () => {} : paint);
  }, [urgent, width, height, values, minus, absolute, low, high, colours]);
  return <canvas ref={canvas} {...rest} />;
}
