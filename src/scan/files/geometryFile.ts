/** A whole geometry, in a JSON file that was opened with the scan. */
import { InputError, messageOf, quote } from '../../core/errors.ts';
import { parseAnyGeometry } from '../../core/parseGeometry.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { readWhole } from '../../io/source.ts';
import { decodeText } from '../../io/text.ts';

export const MAX_GEOMETRY_BYTES = 2 ** 22;

/** Other JSON, such as a scanner's own notes, is passed over. */
export async function firstGeometry(sources: readonly ByteSource[]) {
  for (const source of sources.filter(({ size }) => size <= MAX_GEOMETRY_BYTES)) {
    const text = decodeText(await readWhole(source));
    // A saved experiment may hold a geometry among its options.
    if (!/"(anglesDeg|binSize)"/.test(text) || text.includes('"sides"')) continue;
    try {
      return { source, geometry: parseAnyGeometry(JSON.parse(text)) };
    } catch (error) {
      throw new InputError(`${quote(source.name)} is not a valid geometry. ${messageOf(error)}`);
    }
  }
  return undefined;
}
