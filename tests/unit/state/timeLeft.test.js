import { expect, test } from 'vitest';
import { createCountdown } from '../../../src/live/timeLeft.ts';
import { timeLeftWords } from '../../../src/ui/compare/timeLeftWords.ts';

test('nothing is promised until the run can tell, and then it is the iterations at their pace', () => {
  const countDown = createCountdown();
  expect(countDown(0.1, undefined)).toBeUndefined();
  for (let left = 300; left >= 0; left--) expect(countDown(0.1, left)).toBeCloseTo(0.1 * left, 6);
  expect(countDown(0.1, undefined)).toBeUndefined();
});

test('the words only fall while the estimates jump about and every fifth iteration is slow', () => {
  const countDown = createCountdown();
  const said = [];
  for (let left = 1000; left > 0; left--) {
    const seconds = countDown(left % 5 === 1 ? 0.3 : 0.05, left * (left % 2 ? 0.7 : 1.3));
    if (left < 900 && timeLeftWords(seconds) !== said.at(-1)) said.push(timeLeftWords(seconds));
    if (left === 500) expect(seconds / 50).toBeCloseTo(1, 1);
  }
  expect(said).toEqual([...new Set(said)]);
  expect([said[0], said.at(-1)]).toEqual(['about 1.5 min left', 'a few seconds left']);
});

test.each([4, 0.25])('it follows a pace that becomes %f times as slow', (factor) => {
  const countDown = createCountdown();
  let seconds;
  for (let left = 1000; left >= 300; left--)
    seconds = countDown(left > 900 ? 0.2 : 0.2 * factor, left);
  expect(seconds / (300 * 0.2 * factor)).toBeCloseTo(1, 1);
});

test.each([
  [undefined, 'estimating time left'],
  [0, 'a few seconds left'],
  [22, 'about 20 s left'],
  [58, 'about 1 min left'],
  [3300, 'about 1 h left'],
  [1e6, 'days left'],
])('%s seconds read “%s”', (seconds, words) => expect(timeLeftWords(seconds)).toBe(words));
