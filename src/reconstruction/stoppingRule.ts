/** When a run has converged, and how long that may yet take. */
import { formatNumber } from '../core/formatNumber.ts';
import { DistanceWatch, FINAL_DISTANCE } from './distanceWatch.ts';
import { forecaster } from './forecast.ts';
import type { Stepped } from './methods/method.ts';

/** The residual that stands in for the tolerance `auto` where a distance is not known, or not enough. */
export const FINE_TOLERANCE = 3e-4;

export interface Standing {
  met: boolean;
  distance?: number;
  iterationsLeft?: number;
}

export interface StoppingRule {
  /** Call after each iteration. */
  review(stepped: Stepped): Promise<Standing>;
  /** What was still missing after the last one. */
  shortfall(): string;
}

export function residualRule(tolerance: number): StoppingRule {
  const forecast = forecaster(tolerance);
  let residual = NaN;
  return {
    async review({ fixedPoint }) {
      residual = fixedPoint;
      return { met: tolerance > 0 && residual <= tolerance, iterationsLeft: forecast(residual) };
    },
    shortfall: () =>
      `the fixed-point residual at ${formatNumber(residual)} and not yet at ${tolerance}`,
  };
}

/** `read` gives the image that the user will see. */
export function distanceRule(read: () => Promise<Float32Array>): StoppingRule {
  const watch = new DistanceWatch(read);
  const forecast = forecaster(FINAL_DISTANCE);
  let distance: number | undefined;
  return {
    async review({ leastDistance = 0 }) {
      const estimate = await watch.review(leastDistance);
      distance = estimate?.distance;
      const met = distance !== undefined && distance <= FINAL_DISTANCE;
      return { met, distance, iterationsLeft: forecast(estimate?.least ?? Infinity) };
    },
    shortfall: () =>
      distance === undefined
        ? 'the image not yet settling'
        : `the image about ${formatNumber(100 * distance)}% from its limit and not yet within ${100 * FINAL_DISTANCE}%`,
  };
}
