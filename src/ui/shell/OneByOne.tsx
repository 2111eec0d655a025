import { Children, startTransition, useEffect, useState, type ReactNode } from 'react';

/** Adds a child in each frame, as laying out all of them at once is a long task. */
export function OneByOne({ children }: { children: ReactNode }) {
  const all = Children.toArray(children);
  const [count, setCount] = useState(0);
  useEffect(() => {
    if (count >= all.length) return;
    const frame = requestAnimationFrame(() => startTransition(() => setCount(count + 1)));
    return () => cancelAnimationFrame(frame);
  }, [count, all.length]);
  return all.slice(0, count);
}
