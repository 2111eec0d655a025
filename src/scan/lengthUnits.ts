const MILLIMETRES: [unit: RegExp, factor: number][] = [
  [/^(m|met(er|re)s?)$/i, 1e3],
  [/^(cm|centimet(er|re)s?)$/i, 10],
  [/^(mm|millimet(er|re)s?)$/i, 1],
  [/^([uµμ]m|microns?|micromet(er|re)s?)$/i, 1e-3],
  [/^(nm|nanomet(er|re)s?)$/i, 1e-6],
  [/^([aå]ngstr[oö]e?ms?|[\u00c5\u212b])$/i, 1e-7],
  [/^(in|inch(es)?)$/i, 25.4],
];

/** The length of a unit in mm, by any of its usual names. */
export const millimetresIn = (unit: string) =>
  MILLIMETRES.find(([pattern]) => pattern.test(unit))?.[1];
