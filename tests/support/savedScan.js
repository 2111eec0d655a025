import { encodeNpy } from '../../src/io/npy.ts';
import { bytesSource } from '../../src/io/source.ts';

const [VIEWS, COLUMNS, CENTRE] = [30, 60, 27.5];
/** x, y, radius and attenuation, in columns. */
const DISCS = [
  [0, 0, 20, 0.03],
  [8, -5, 5, 0.06],
  [-9, 6, 3, -0.02],
];

/**
 * The files that the experiments in tests/saved name: noisy counts of three discs over a full turn,
 * under an uneven beam, with one column that gives a ring. Saved results rest on these numbers.
 */
export function savedScanFiles() {
  const flat = Float32Array.from({ length: COLUMNS }, (_, j) => 5000 + 800 * Math.sin(j / 9));
  let state = 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const counts = Float32Array.from({ length: VIEWS * COLUMNS }, (_, i) => {
    const [angle, column] = [(2 * Math.PI * Math.floor(i / COLUMNS)) / (VIEWS - 1), i % COLUMNS];
    const depth = DISCS.reduce((sum, [x, y, radius, value]) => {
      const offset = column - CENTRE - x * Math.cos(angle) - y * Math.sin(angle);
      return sum + 2 * value * Math.sqrt(Math.max(0, radius ** 2 - offset ** 2));
    }, 0);
    const mean = flat[column] * Math.exp(-depth) * (column === 35 ? 0.9 : 1);
    return Math.round(mean + Math.sqrt(12 * mean) * (uniform() - 0.5));
  });
  return [
    bytesSource('scan 1.npy', encodeNpy(counts, [VIEWS, COLUMNS])),
    bytesSource('flat.npy', encodeNpy(flat, [COLUMNS])),
    bytesSource(
      'weights.npy',
      encodeNpy(
        counts.map((count) => count / 2000),
        [VIEWS, COLUMNS],
      ),
    ),
  ];
}
