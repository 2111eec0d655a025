/** When the mismatch correction is refreshed. */

/** Each divides the first, so the gap is always read at the same phase. The last is the exact iteration. */
const PERIODS = [24, 12, 6, 3, 1];
/** The gap must fall below this share of its lowest value, from one reading to the next. */
const FALL = 0.9;
/** While the force on the image falls to this share, the run is plainly converging. */
const FAST_FALL = 0.5;
/** Of its first value. */
const WORTH_KEEPING = 0.1;

export class Correction {
  /** Iterations between refreshes; 0 for none. */
  period: number;
  shortenings = 0;
  private readonly automatic: boolean;
  private wanted = false;
  private first?: number;
  private lowest = Infinity;
  private lowestForce = 0;

  /** The quick steps change q faster, and so begin with a shorter period. */
  constructor(setting: number | 'auto', quick = false) {
    this.automatic = setting === 'auto';
    this.period = setting === 'auto' ? PERIODS[quick ? 1 : 0] : setting;
  }

  private get mayShorten(): boolean {
    return this.automatic && this.period > 1;
  }

  /** Call once before each iteration. */
  isDue(done: number): boolean {
    const { wanted } = this;
    this.wanted = false;
    return this.period > 0 && (wanted || done % this.period === 0);
  }

  /** Adds a refresh before the next iteration. */
  hasten(): void {
    this.wanted = true;
  }

  /** Whether `review` wants the gap, which costs an iteration or two. It is read just after a refresh. */
  wantsGap(done: number, force: number): boolean {
    if (!this.mayShorten || done === 1 || done % PERIODS[0] !== 1) return false;
    const fell = force < FAST_FALL * this.lowestForce;
    this.lowestForce = Math.min(this.lowestForce || Infinity, force);
    return !fell;
  }

  /** True if the run should begin again, as the exact iteration. */
  review(gap: number): boolean {
    this.first ??= gap;
    if (!(gap < FALL * this.lowest)) this.shortenTo(PERIODS[PERIODS.indexOf(this.period) + 1]);
    this.lowest = Math.min(this.lowest, gap);
    // What grew where the projector does not see it would leave only as slowly as λ₂ pulls.
    return this.period === 1 && !(gap < WORTH_KEEPING * this.first);
  }

  /** False if the period is not ours to choose, or is 1 already. */
  becomeExact(): boolean {
    if (!this.mayShorten) return false;
    this.shortenTo(1);
    return true;
  }

  private shortenTo(period: number): void {
    this.shortenings += PERIODS.indexOf(period) - PERIODS.indexOf(this.period);
    this.period = period;
  }
}
