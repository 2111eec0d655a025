import { useEffect, useRef } from 'react';
import type { LiveFigure } from '../../state/story/liveFigure.ts';

/** How far from the screen a figure is when it starts, so that it is ready as it arrives. */
const LEAD = '300px';

/** A figure's state. It computes while the element of `frame.ref` is near the screen. */
export function useLiveFigure<Result>({ useFigure, setValue, wake, sleep }: LiveFigure<Result>) {
  const ref = useRef<HTMLElement>(null);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => (entries.at(-1)!.isIntersecting ? wake() : sleep()),
      { rootMargin: `${LEAD} 0px` },
    );
    observer.observe(ref.current!);
    return () => {
      observer.disconnect();
      sleep();
    };
  }, [wake, sleep]);
  const { value, shown, failure } = useFigure();
  const outdated = shown?.value !== value;
  const busy = !failure && (outdated || !shown.final);
  return { value, setValue, shown, frame: { ref, outdated, busy, failure, retry: wake } };
}
