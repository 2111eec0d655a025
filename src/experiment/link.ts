/**
 * An experiment as the fragment of a URL: `v=2&source.views=20&right.backprojector=joseph`.
 * Fields that are left out have the values of defaults.ts. A value is JSON, or a bare word.
 */
import { InputError, quote } from '../core/errors.ts';
import { DEFAULT_EXPERIMENT } from './defaults.ts';
import { checkVersion, parseExperiment, type Experiment } from './experiment.ts';

/** Begins the fields that say how the page shows the results. They are no part of the experiment. */
export const VIEW_PREFIX = 'view.';

type Fields = Record<string, unknown>;

function groupsOf({ source, model, weights, sides }: Experiment): Map<string, Fields> {
  const groups = { source, model, weights, left: sides[0], right: sides[1] };
  return new Map(Object.entries(groups).map(([name, fields]) => [name, { ...fields }]));
}

export function experimentToLink(experiment: Experiment): string {
  const defaults = groupsOf(DEFAULT_EXPERIMENT);
  const parameters = new URLSearchParams({ v: String(experiment.version) });
  for (const [group, fields] of groupsOf(experiment)) {
    for (const [field, value] of Object.entries(fields)) {
      if (value === defaults.get(group)?.[field]) continue;
      parameters.set(`${group}.${field}`, encodeField(value));
    }
  }
  if (experiment.single) parameters.set('single', 'true');
  return parameters.toString();
}

/** Takes the fragment, with or without its `#`, or a whole URL. */
export function experimentFromLink(link: string): Experiment {
  const given = fieldsOfLink(link);
  const version = given.get('v') ?? undefined;
  checkVersion(version, 'Link');
  const groups = groupsOf(DEFAULT_EXPERIMENT);
  if (given.get('source.kind') === 'measured') groups.set('source', {});
  const ungrouped: Fields = {};
  for (const [key, value] of given) {
    if (key === 'v' || key.startsWith(VIEW_PREFIX)) continue;
    const [, group, field] = /^(?:(\w+)\.)?([a-zA-Z]+)$/.exec(key) ?? [];
    const fields = key === 'single' ? ungrouped : groups.get(group);
    if (!fields) throw new InputError(`Link: ${quote(key)} is not a known field.`);
    fields[field] = value;
  }
  const { source, model, weights, left, right } = Object.fromEntries(groups);
  try {
    return parseExperiment(
      { version, source, model, weights, sides: [left, right], ...ungrouped },
      'Link',
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replace('“sides.0', '“left').replace('“sides.1', '“right'));
  }
}

export function fieldsOfLink(link: string): Map<string, unknown> {
  const fields = new Map<string, unknown>();
  for (const [key, text] of new URLSearchParams(link.slice(link.indexOf('#') + 1))) {
    if (!fields.has(key)) fields.set(key, decode(text));
    else if (key !== 'v') throw new InputError(`Link: ${quote(key)} is given twice.`);
  }
  return fields;
}

export const encodeField = (value: unknown) =>
  typeof value === 'string' ? value : JSON.stringify(value);

function decode(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
