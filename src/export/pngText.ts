/** The text that an exported PNG carries. */
import type { DisplayWindow } from '../core/picture.ts';
import { experimentFromJson, type Experiment } from '../experiment/experiment.ts';
import { readPngText } from '../io/pngWriter.ts';

/** The PNG text chunk that holds the experiment. Part of the saved format. */
const EXPERIMENT_KEY = 'AdjointStudioExperiment';

export function pngText(
  experiment: Experiment | undefined,
  window?: DisplayWindow,
): Record<string, string> {
  return {
    Software: 'Adjoint Studio',
    ...(window && { Window: window.join(' ') }),
    ...(experiment && { [EXPERIMENT_KEY]: JSON.stringify(experiment) }),
  };
}

export function experimentInPng(bytes: Uint8Array, name: string): Experiment | undefined {
  const text = readPngText(bytes, name)[EXPERIMENT_KEY];
  return text === undefined ? undefined : experimentFromJson(text, `The experiment in “${name}”`);
}
