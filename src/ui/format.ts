/** A number for a table or a label: a fixed count of significant digits, and a dash for none. */
export function digits(value: number | undefined, count = 3): string {
  if (value === undefined || Number.isNaN(value)) return '–';
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '−∞';
  const size = Math.abs(value);
  if (size === 0) return '0';
  const text =
    size < 1e-4 || size >= 1e7
      ? value.toExponential(Math.min(count, 3) - 1)
      : size >= 10 ** (count - 1)
        ? value.toFixed(0)
        : value.toPrecision(count);
  return text.replace(/^-/, '−');
}

export function rounded(value: number, count = 3): number {
  return Number(value.toPrecision(count));
}
