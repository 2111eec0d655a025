export function HistogramTab() {
  return null;
}
