import { useLayoutEffect, useRef, type ComponentProps } from 'react';
import type { DisplayWindow } from '../../core/picture.ts';
import { paintUrgently, queuePaint } from '../../state/scheduler/paint.ts';
import { pixelsOf, type Colours } from './colours.ts';
import type { Layer } from './layer.ts';

interface Props extends ComponentProps<'canvas'> {
  layer: Layer;
  window: DisplayWindow;
  colours?: Colours;
  /** Paints at once, unless that would be a long task. */
  urgent?: boolean;
}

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
    if (urgent) paintUrgently(canvas, paint, width * height);
    else queuePaint(canvas, paint);
  }, [urgent, width, height, values, minus, absolute, low, high, colours]);
  return <canvas ref={canvas} {...rest} />;
}
