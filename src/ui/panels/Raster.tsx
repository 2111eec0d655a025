import { useEffect, useRef, type ComponentProps } from 'react';
import type { Window } from '../../experiment/picture.ts';
import { queuePaint } from '../paintQueue.ts';
import { pixelsOf, type Colours } from './colours.ts';
import type { Layer } from './layer.ts';

interface Props extends ComponentProps<'canvas'> {
  layer: Layer;
  window: Window;
  colours?: Colours;
}

/** A canvas with one pixel for each value. */
export function Raster({ layer, window: [low, high], colours = 'grey', ...rest }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pixels = useRef<ImageData>(undefined);
  const { width, height, values, minus, absolute } = layer;
  useEffect(() => {
    queuePaint(canvas, () => {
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
    });
  }, [width, height, values, minus, absolute, low, high, colours]);
  return <canvas ref={canvas} {...rest} />;
}
