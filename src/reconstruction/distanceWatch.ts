/**
 * Estimates ‖x − x*‖/‖x*‖, where x* is the run's own limit, from how the image has moved. Over two
 * spans that each lengthen the run by one factor, moves that fall like a power of the iteration are
 * in geometric progression, and what is left is the sum of the rest of it.
 */
import { distance, norm } from '../core/vector.ts';
import { ROUNDING } from './methods/swingWatch.ts';

/** Where the tolerance `auto` stops. */
export const FINAL_DISTANCE = 0.005;

/** A span begins at this share of the iteration at which it ends. */
const SPAN = 0.7;
/** The image is read whenever the run has grown by this share, which suits a GPU too. */
const READ_EVERY = 1 / 12;
const FIRST_ESTIMATE = 4;
/** Pixels kept of each image. */
const SAMPLES = 2 ** 15;
/**
 * Fitted. Most runs end faster than any power, so the sum counts half. A fast start can hide a slow
 * part, so at least about the last span's move is taken to be left.
 */
const LEFT = { ofSum: 0.5, ofLastMove: 0.85 };

export interface DistanceEstimate {
  /** Absent while the image is not slowing down. */
  distance?: number;
  /** A part of it that is always there, and falls smoothly. */
  least: number;
}

export class DistanceWatch {
  private readonly read: () => Promise<Float32Array>;
  private kept: { iteration: number; sample: Float32Array }[] = [];
  private iteration = 0;
  private due = 1;
  private fromSpans?: DistanceEstimate;

  constructor(read: () => Promise<Float32Array>) {
    this.read = read;
  }

  /** Call after each iteration, with what the method itself takes to be left at least. */
  async review(leastDistance: number): Promise<DistanceEstimate | undefined> {
    if (++this.iteration === this.due) await this.keep();
    if (!this.fromSpans) return undefined;
    const { distance: left, least } = this.fromSpans;
    return {
      distance: left === undefined ? undefined : Math.max(left, leastDistance),
      least: Math.max(least, leastDistance),
    };
  }

  private async keep(): Promise<void> {
    const { iteration } = this;
    this.due += Math.max(1, Math.floor(READ_EVERY * iteration));
    const now = { iteration, sample: sampleOf(await this.read()) };
    if (iteration >= FIRST_ESTIMATE) {
      const middle = this.nearest(SPAN * iteration, iteration);
      const first = this.nearest(middle.iteration ** 2 / iteration, middle.iteration);
      const [last, before] = [
        distance(now.sample, middle.sample),
        distance(middle.sample, first.sample),
      ];
      const move = last && last / norm(now.sample);
      // The spans are only as equal as the readings allow.
      const lengths =
        Math.log(iteration / middle.iteration) / Math.log(middle.iteration / first.iteration);
      const ratio = move <= ROUNDING ? 0 : last / before / lengths;
      const least = LEFT.ofLastMove * move;
      const sum = (move * ratio) / (1 - ratio);
      this.fromSpans = {
        least,
        distance: ratio < 1 ? Math.max(least, LEFT.ofSum * sum) : undefined,
      };
      this.kept = this.kept.filter((one) => one.iteration >= first.iteration - 1);
    }
    this.kept.push(now);
  }

  private nearest(wanted: number, before: number) {
    const off = ({ iteration }: { iteration: number }) => Math.abs(iteration - wanted);
    return this.kept
      .filter(({ iteration }) => iteration < before)
      .reduce((best, one) => (off(one) < off(best) ? one : best));
  }
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** One pixel from each of as many equal stretches, at places that follow no row or column. */
function sampleOf(image: Float32Array): Float32Array {
  if (image.length <= SAMPLES) return image;
  const stretch = image.length / SAMPLES;
  const sample = new Float32Array(SAMPLES);
  for (let i = 0; i < SAMPLES; i++)
    sample[i] = image[Math.floor((i + ((i * GOLDEN) % 1)) * stretch)];
  return sample;
}
