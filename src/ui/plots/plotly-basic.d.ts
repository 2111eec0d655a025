declare module 'plotly.js-basic-dist-min' {
  const bundle: typeof import('plotly.js');
  export default bundle;
}
