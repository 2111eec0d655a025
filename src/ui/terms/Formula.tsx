import './terms.css';
import { useLayoutEffect, useRef } from 'react';

/** KaTeX, once the first formula has loaded it. Later ones are then set before they are painted. */
let loaded: typeof import('./typeset.ts') | undefined;

/** TeX, typeset. `block` sets it on a line of its own. */
export function Formula({ tex, block = false }: { tex: string; block?: boolean }) {
  const ref = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const element = ref.current!;
    if (loaded) return loaded.typeset(tex, element, block);
    let current = true;
    import('./typeset.ts').then(
      (module) => {
        loaded = module;
        if (current) module.typeset(tex, element, block);
      },
      () => current && element.replaceChildren(tex),
    );
    return () => void (current = false);
  }, [tex, block]);
  return <span ref={ref} className={block ? 'formula block' : 'formula'} />;
}
