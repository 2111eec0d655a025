import { useCallback, useLayoutEffect, useRef, useState } from 'react';
import { addFrame, useView, type Space } from '../../state/view.ts';
import { enclosing, sightOf } from '../../state/viewport.ts';

/**
 * What a frame shows of a picture with this aspect. One that fills its box sets the part in view,
 * and one that fits its picture shows at least as much.
 */
export function useFrame(space: Space, aspect: number, fill = false) {
  const ref = useRef<HTMLDivElement>(null);
  const [boxAspect, setBoxAspect] = useState<number>();
  useLayoutEffect(() => {
    if (!fill) return;
    const frame = ref.current!;
    function measure(): void {
      const { width, height } = frame.getBoundingClientRect();
      if (width > 0 && height > 0) setBoxAspect(width / height);
    }
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(frame);
    return () => observer.disconnect();
  }, [fill]);

  const shape = fill && boxAspect ? boxAspect / aspect : 1;
  useLayoutEffect(() => (fill ? addFrame(space, shape) : undefined), [fill, space, shape]);

  const shared = useView((state) => state.viewports[space]);
  const enclosed = useView((state) => (fill ? 1 : state.frameShapes[space]));
  const sightNow = useCallback(
    () => sightOf(enclosing(useView.getState().viewports[space], enclosed), shape),
    [space, enclosed, shape],
  );
  const viewport = enclosing(shared, enclosed);
  return { ref, shape, viewport, sight: sightOf(viewport, shape), sightNow };
}
