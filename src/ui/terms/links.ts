export const PAPER_URL = 'https://doi.org/10.1007/s00245-022-09933-5';

/** A page of the manual, by the name of its file in docs. */
export const manualUrl = (page = 'index', anchor?: string) =>
  `manual/${page}.html${anchor ? `#${anchor}` : ''}`;
