import type { TermId } from '../terms/glossary.ts';

/** Words that the glossary explains. */
export interface Explained {
  term: TermId;
  text: string;
}

/** A sentence or a part of one, some of whose words explain themselves. */
export type Phrase = readonly (string | Explained)[];

export const term = (id: TermId, text: string = id): Phrase => [{ term: id, text }];

/** A template tag: phrase`a ${term('sinogram')} of ${count} views`. */
export function phrase(texts: TemplateStringsArray, ...parts: (Phrase | string)[]): Phrase {
  return texts.flatMap((text, i) => [text, parts[i] ?? []].flat()).filter(Boolean);
}
