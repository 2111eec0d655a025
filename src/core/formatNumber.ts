/** A number as a sentence shows it: three significant digits, large and small ones as 1.2e+7. */
export function formatNumber(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const size = Math.abs(rounded);
  return size >= 1e6 || (size > 0 && size < 1e-4) ? rounded.toExponential() : String(rounded);
}

/** With a true minus sign. */
export const formatSigned = (value: number) => formatNumber(value).replace(/^-/, '−');

/** For a lower limit that users will type in: rounding must not take it to the wrong side. */
export function formatLowerLimit(value: number): string {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return formatNumber((Math.floor(value / unit + 1e-9) + 1) * unit);
}

/** A share as a percentage, with two significant digits. */
export function formatPercent(share: number): string {
  return `${formatNumber(Number((100 * share).toPrecision(2)))}%`;
}

/** An amount of memory or disk, in binary MB or GB. */
export function formatBytes(bytes: number): string {
  const megabytes = Math.ceil(bytes / 2 ** 20);
  return megabytes < 1000 ? `${megabytes} MB` : `${(megabytes / 1024).toFixed(1)} GB`;
}
