/** As src/plotlyInSteps.ts rewrites it. The last function returns Plotly. */
declare module 'plotly.js-basic-dist-min' {
  const modules: (() => unknown)[];
  export default modules;
}
