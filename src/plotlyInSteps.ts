/**
 * A build step that lets the page evaluate plotly.js a little at a time. As published it runs its
 * several hundred modules in one task of about 200 ms.
 *
 * The bundle is esbuild's: each module is a function that runs once, when first called, and stands
 * after those that it requires. Plotly has no circular imports, so calling them in that order is the
 * same as calling only the last, which returns Plotly.
 */
import type { Plugin } from 'vite';

const PACKAGE = 'plotly.js-basic-dist-min';
const isPlotly = (id: string) => id.includes(`/${PACKAGE}/`);

/** An ES module that exports the list of those functions. */
export function listModules(bundle: string): string {
  const [, body, entry] =
    /var Plotly=\(\(\)=>\{([^]*)return ([\w$]+)\(\);\}\)\(\);/.exec(bundle) ?? [];
  const wrap = body?.split(`var ${entry}=`).at(-1)?.split('(', 1)[0];
  if (!wrap || !body.includes(`;var ${wrap}=(`))
    throw new Error(`${PACKAGE} is no longer bundled as src/plotlyInSteps.ts expects.`);
  const listing = `;var ${wrap}=(...given)=>modules[modules.push(wrapModule(...given))-1],wrapModule=(`;
  return `const modules = [];
${body.replace(`;var ${wrap}=(`, () => listing)}
export default modules;
`;
}

export const plotlyInSteps: Plugin = {
  name: 'plotly-in-steps',
  enforce: 'pre',
  config: () => ({ optimizeDeps: { exclude: [PACKAGE] } }),
  transform: (code, id) => (isPlotly(id) ? { code: listModules(code), map: null } : undefined),
  // On this hint V8 compiles the file in the background, and not each function at its first call.
  generateBundle(_, bundle) {
    for (const chunk of Object.values(bundle)) {
      if (chunk.type === 'chunk' && chunk.moduleIds.some(isPlotly))
        chunk.code = `//# allFunctionsCalledOnLoad\n${chunk.code}`;
    }
  },
};
