/** Steps grow with the time, which is not known any better. */
const SECONDS = [5, 10, 15, 20, 30, 45];
const MINUTES = [1, 1.5, 2, 3, 4, 5, 7, 10, 15, 20, 30, 45];

const STEPS = [
  ...SECONDS.map((count) => ({ seconds: count, words: `${count} s` })),
  ...MINUTES.map((count) => ({ seconds: 60 * count, words: `${count} min` })),
];

export function timeLeftWords(seconds: number | undefined): string {
  if (seconds === undefined) return 'estimating time left';
  if (seconds < 4) return 'a few seconds left';
  if (seconds > 48 * 3600) return 'days left';
  if (seconds > 52 * 60) return `about ${Math.round(seconds / 3600)} h left`;
  const off = (step: { seconds: number }) => Math.abs(Math.log(step.seconds / seconds));
  return `about ${STEPS.reduce((best, step) => (off(step) < off(best) ? step : best)).words} left`;
}
