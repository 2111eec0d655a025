import { quote } from '../../core/errors.ts';
import { Refusal } from '../refusal.ts';

const LAYOUTS = ['coordinate', 'array'] as const;
const FIELDS = ['real', 'double', 'integer', 'unsigned-integer', 'pattern'] as const;
/** A real Hermitian matrix is symmetric. */
const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const;

export interface Banner {
  layout: (typeof LAYOUTS)[number];
  field: (typeof FIELDS)[number];
  /** The factor from an entry to its mirror image: 0 for a general matrix. */
  mirror: 0 | 1 | -1;
}

export function parseBanner(line: string): Banner {
  const [mark, ...words] = line.toLowerCase().split(/\s+/);
  if (!/^%%?matrixmarket$/.test(mark)) {
    throw new Refusal(
      `is neither Matrix Market nor a SciPy sparse NPZ: it begins with ${quote(line.slice(0, 80))} instead of “%%MatrixMarket”. Save it with scipy.io.mmwrite or scipy.sparse.save_npz.`,
    );
  }
  if (words.length !== 4) {
    throw new Refusal(
      `has the first line ${quote(line)}, where one like “%%MatrixMarket matrix coordinate real general” is needed.`,
    );
  }
  pick('object', words[0], ['matrix']);
  const layout = pick('format', words[1], LAYOUTS);
  const field = pick('field', words[2], FIELDS);
  const symmetry = pick('symmetry', words[3], SYMMETRIES);
  const mirror = symmetry === 'general' ? 0 : symmetry === 'skew-symmetric' ? -1 : 1;
  if (field === 'pattern' && (layout === 'array' || mirror < 0)) {
    throw new Refusal(`is a ${symmetry} pattern in ${layout} format, which the format rules out.`);
  }
  return { layout, field, mirror };
}

function pick<Word extends string>(what: string, word: string, known: readonly Word[]): Word {
  const found = known.find((candidate) => candidate === word);
  if (found) return found;
  throw new Refusal(
    `has the Matrix Market ${what} ${quote(word)}, which cannot be read. It must be one of ${known.join(', ')}.`,
  );
}
