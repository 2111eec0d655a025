import 'katex/dist/katex.css';
import katex from 'katex';

/** KaTeX writes MathML for screen readers beside what is seen. Faulty TeX shows as itself, in red. */
export function typeset(tex: string, element: HTMLElement, displayMode: boolean): void {
  katex.render(tex, element, { displayMode, throwOnError: false });
}
