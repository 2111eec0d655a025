import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { listModules } from '../../../src/plotlyInSteps.ts';

const listed = (bundle) =>
  new Function(listModules(bundle).replace(/export default (?=\w+;\s*$)/, 'return '))();

test('the modules are listed in their order, and each runs once, when it is called', () => {
  const modules = listed(
    'var Plotly=(()=>{var n=0;var $=(f,m)=>()=>(m||f(m={}),m);var a=$(m=>{m.a=++n});var b=$(m=>{m.b=a().a+10*++n});return b();})();',
  );
  expect(modules.map((run) => run())).toEqual([{ a: 1 }, { b: 21 }]);
});

test('the installed plotly.js divides into hundreds, and another form is refused', () => {
  const bundle = readFileSync(
    createRequire(import.meta.url).resolve('plotly.js-basic-dist-min'),
    'utf8',
  );
  expect(listed(bundle).length).toBeGreaterThan(300);
  expect(() => listModules('export default {};')).toThrow(/no longer bundled/);
});
