import { useEffect, useRef, useState } from 'react';
import { complain } from '../../state/notices.ts';
import { latestOnly } from '../../state/scheduler/latest.ts';
import { printFigure, type Figure } from './sheet.ts';

/** A run sends frames faster than a figure is worth drawing. */
const REST_MS = 300;
const SCALE = 2;

export function FigurePreview({ figure }: { figure: Figure }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [enqueue] = useState(() => latestOnly(() => {}));
  const [drawn, setDrawn] = useState<Figure>();
  useEffect(() => {
    enqueue(async () => {
      try {
        const pixels = canvas.current && (await printFigure(figure, SCALE));
        if (!pixels || !canvas.current) return;
        Object.assign(canvas.current, { width: pixels.width, height: pixels.height });
        canvas.current.getContext('2d')!.putImageData(pixels, 0, 0);
        setDrawn(figure);
      } catch (error) {
        complain('export', error);
      }
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    });
  }, [enqueue, figure]);
  const { title, tiles = [], charts = [] } = drawn ?? {};
  const parts = [...tiles, ...charts].map((part) => part?.title).join('; ');
  return (
    <figure
      aria-label={drawn ? `Preview of ${title}: ${parts}` : 'Preview'}
      aria-busy={drawn !== figure}
    >
      <canvas ref={canvas} hidden={!drawn} />
    </figure>
  );
}
