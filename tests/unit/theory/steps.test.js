import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.ts';
import {
  algorithm3Steps,
  bestKappa,
  corollarySteps,
  existenceSteps,
  guaranteedSteps,
  linearRateSteps,
} from '../../../src/core/theory/steps.ts';

const runs = { seed: 4, numRuns: 500 };
const powerOfTen = (low, high) =>
  fc.integer({ min: low * 1000, max: high * 1000 }).map((i) => 10 ** (i / 1000));
const fraction = powerOfTen(-6, -0.001);
const admissible = fc
  .record({
    gammaG: powerOfTen(-3, 3),
    gammaF: powerOfTen(-3, 3),
    normV: powerOfTen(-2, 3),
    share: fraction,
  })
  .map(({ share, ...c }) => ({ ...c, mismatch: share * Math.sqrt((c.gammaG * c.gammaF) / 2) }));
const example = { gammaG: 0.15, gammaF: 1, normV: 1, mismatch: 0.1 };

/** The inequalities that the linear-rate theorem's proof uses, written out afresh. */
function brokenBy({ tau, sigma, omega }, parameters, { gammaG, gammaF, normV, mismatch }) {
  const { muG, muF, epsilon, delta, kappa } = parameters;
  const ratios = {
    gammaG: ((epsilon * mismatch) / (2 * omega) + muG) / gammaG,
    gammaF: (((1 + omega) * mismatch) / (2 * epsilon) + muF) / gammaF,
    tau: (tau * epsilon * mismatch) / delta,
    product: (tau * sigma * normV ** 2) / (1 - kappa),
    balance: 1 + Math.abs((sigma * muF) / (tau * muG) - 1),
    omega: 1 + Math.abs(omega * (1 + 2 * tau * muG) - 1),
  };
  return Object.keys(ratios).filter((name) => !(ratios[name] <= 1 + 1e-8));
}

test('the existence theorem’s steps meet the linear-rate theorem for every κ', () => {
  const property = fc.property(admissible, fraction, (constants, kappa) => {
    const steps = existenceSteps(constants, kappa);
    expect(brokenBy(steps, steps.parameters, constants)).toEqual([]);
  });
  fc.assert(property, runs);
});

test('the printed steps meet it exactly when κ is at least the best one', () => {
  const property = fc.property(admissible, fraction, (constants, kappa) => {
    fc.pre(Math.abs(kappa / bestKappa(constants) - 1) > 1e-6);
    const { printed, parameters } = existenceSteps(constants, kappa);
    expect(printed.proved).toBe(kappa > bestKappa(constants));
    expect(brokenBy(printed, parameters, constants).includes('tau')).toBe(!printed.proved);
  });
  fc.assert(property, runs);
});

test('no κ has a better rate than the default, whose steps are the printed ones', () => {
  const property = fc.property(admissible, fraction, (constants, kappa) => {
    const rate = ({ tau, parameters }) => tau * parameters.muG;
    const best = existenceSteps(constants);
    expect(rate(best) * (1 + 1e-9)).toBeGreaterThanOrEqual(rate(existenceSteps(constants, kappa)));
    expect(best.printed.tau / best.tau).toBeCloseTo(1, 8);
  });
  fc.assert(property, runs);
});

test('the existence theorem by hand, at the paper’s α, β and κ', () => {
  const { tau, sigma, omega, printed } = existenceSteps(example, 0.01);
  expect(tau).toBeCloseTo(0.5, 12);
  expect(sigma).toBeCloseTo(0.075, 12);
  expect(omega).toBeCloseTo(1 / 1.075, 12);
  expect(printed.tau).toBeCloseTo(Math.sqrt(0.99 / 0.15), 12);
});

test('the corollary has b = ½; as printed its τ is too long for the proof', () => {
  const property = fc.property(admissible, (constants) => {
    const steps = corollarySteps(constants);
    const { gammaG, gammaF, normV } = constants;
    const { kappa, muG } = steps.parameters;
    expect(muG / gammaG).toBeCloseTo(0.5, 9);
    expect(brokenBy(steps, steps.parameters, constants)).toEqual([]);
    const printedTau = Math.sqrt(((1 - kappa) * gammaF) / (normV ** 2 * gammaG));
    expect(steps.printed.tau / printedTau).toBeCloseTo(1, 9);
    if (kappa < 0.499) expect(steps.printed.proved).toBe(false);
  });
  fc.assert(property, runs);
});

test('Algorithm 3 by hand; the mismatched steps tend to its τ and σ', () => {
  const expected = { tau: 0.5, sigma: 0.125, omega: 0.5 };
  const constants = { gammaG: 1, gammaF: 4, normV: 4, mismatch: 0 };
  expect(algorithm3Steps(constants, 4)).toEqual(expected);
  expect(guaranteedSteps(constants)).toEqual(expected);
  const near = guaranteedSteps({ ...constants, mismatch: 1e-16 });
  expect(near.tau).toBeCloseTo(0.5, 12);
  expect(near.sigma).toBeCloseTo(0.125, 12);
});

const parameters = { muG: 0.075, muF: 0.5, epsilon: 0.2, delta: 0.01, kappa: 0.01 };
const rate = (changes) => () => linearRateSteps(example, { ...parameters, ...changes });

test.each([
  ['γ_G ≥ ε‖A − V‖/(2ω) + μ_G', rate({ muG: 0.149 })],
  ['γ_F* ≥ (1 + ω)‖A − V‖/(2ε) + μ_F*', rate({ muF: 0.9 })],
  ['δ > 0', rate({ delta: 0 })],
  ['κ ≥ δ', rate({ delta: 0.5 })],
  ['1 > κ', rate({ kappa: 1 })],
  ['ε > 0', rate({ epsilon: NaN })],
  ['γ_G·γ_F* > 2‖A − V‖²', () => existenceSteps({ ...example, mismatch: 0.3 })],
  ['‖A − V‖ > 0', () => existenceSteps({ ...example, mismatch: 0 })],
  ['γ_F* > 0', () => corollarySteps({ ...example, gammaF: 0 })],
  ['κ > 0', () => existenceSteps(example, 0)],
  ['} ≥ κ', () => corollarySteps(example, 0.4)],
  ['γ_G > 0', () => algorithm3Steps({ gammaG: 0, gammaF: 1 }, 1)],
])('a failed hypothesis is named: %s', (hypothesis, call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(`${hypothesis}, but`);
});
