import { expect, test } from 'vitest';
import { trackHolding, USUAL_TRACK } from '../../../src/ui/settings/lambdaTrack.ts';

test('λ’s track stays while it is dragged from end to end', () => {
  for (const lambda of [0.01, 3, 1000, 0, undefined])
    expect(trackHolding(lambda, false, USUAL_TRACK)).toBe(USUAL_TRACK);
});

test('at any scale an automatic λ gets a decade of room, on a track that then stays', () => {
  for (let lambda = 1e-12; lambda < 1e12; lambda *= 1.7) {
    const track = trackHolding(lambda, true, USUAL_TRACK);
    expect(Math.min(lambda / track.from, track.to / lambda)).toBeGreaterThanOrEqual(10);
    expect(trackHolding(lambda, true, track)).toBe(track);
  }
});
