import { imageLength, sinogramLength } from '../geometry.ts';
import { gradientOperator } from '../operators/gradient.ts';
import { kindOf, type Backprojector, type ProjectorFactory } from '../operators/operator.ts';
import { referenceProjector } from '../operators/referenceProjector.ts';
import { createViewFilter } from '../operators/viewFilter.ts';
import type { Scan } from '../scan.ts';
import { addScaled, applyMask, distance, dot, scale, type Vector } from '../vector.ts';
import { dualGain, type Steps, type Engine } from './engine.ts';
import { huber, type Weights } from './model.ts';

/** The iteration of engine.ts, line by line in float64: the reference for the fast engines. */
export function referenceEngine(
  { geometry, sinogram: z, mask, truth }: Scan,
  backprojector: Backprojector,
  projector: ProjectorFactory = referenceProjector,
): Engine {
  const n = imageLength(geometry);
  const m = sinogramLength(geometry);
  const strip = projector(geometry, 'strip');
  const back = projector(geometry, kindOf(backprojector));
  const gradient = gradientOperator(geometry.width, geometry.height);
  const [x, xNew, xBar, descent, correction] = vectors(5, n);
  const [q, r] = vectors(2, m);
  const [p, pNew] = vectors(2, 2 * n);
  const last = { imageStep: 0, dataStep: 0, tvStep: 0, tvDual: 0 };
  let weights: Weights;
  let steps: Steps;
  let applyGain: (values: Vector) => void;

  function primalStep(): void {
    const { tau, omega, relaxation } = steps;
    back.adjoint(q, descent);
    gradient.adjoint(p, xBar);
    addScaled(addScaled(descent, 1, correction), 1, xBar);
    for (let i = 0; i < n; i++) {
      const free = (x[i] - tau * descent[i]) / (1 + tau * weights.ridge);
      xNew[i] = weights.nonnegative ? Math.max(0, free) : free;
      xBar[i] = xNew[i] + omega * (xNew[i] - x[i]);
    }
    last.imageStep = distance(xNew, x) ** 2;
    addScaled(scale(x, 1 - relaxation), relaxation, xNew);
  }

  function dataStep(): void {
    strip.forward(xBar, r);
    applyMask(addScaled(addScaled(r, -1, z), -1 / weights.dataWeight, q), mask);
    last.dataStep = dot(r, r);
    applyGain(r);
    addScaled(q, steps.relaxation, applyMask(r, mask));
  }

  function tvStep(): void {
    const { sigmaP, relaxation } = steps;
    gradient.forward(xBar, pNew);
    scale(addScaled(scale(pNew, sigmaP), 1, p), 1 / (1 + sigmaP * weights.epsilon));
    for (let i = 0; i < n; i++) {
      const length = Math.hypot(pNew[i], pNew[n + i]);
      if (length <= weights.lambda) continue;
      pNew[i] *= weights.lambda / length;
      pNew[n + i] *= weights.lambda / length;
    }
    last.tvStep = distance(pNew, p) ** 2;
    last.tvDual = dot(pNew, pNew);
    addScaled(scale(p, 1 - relaxation), relaxation, pNew);
  }

  return {
    backend: 'reference',
    threads: 1,
    configure(newWeights, newSteps) {
      weights = newWeights;
      steps = newSteps;
      const spectrum = steps.ramp?.map((height) => dualGain(steps, weights, height));
      const filter = spectrum && createViewFilter(spectrum, geometry.bins);
      applyGain = (values) =>
        filter ? filter(values, values) : scale(values, dualGain(steps, weights));
    },
    async setState(state) {
      x.set(state.x);
      xNew.set(state.x);
      q.set(state.q);
      p.set(state.p);
      correction.fill(0);
    },
    async getState() {
      return { x: new Float32Array(x), q: new Float32Array(q), p: new Float32Array(p) };
    },
    async iterate() {
      primalStep();
      dataStep();
      tvStep();
    },
    async refreshCorrection() {
      strip.adjoint(q, correction);
      back.adjoint(q, descent);
      addScaled(correction, -1, descent);
    },
    async sums() {
      strip.forward(xNew, r);
      applyMask(addScaled(r, -1, z), mask);
      gradient.forward(xNew, pNew);
      let tv = 0;
      for (let i = 0; i < n; i++) tv += huber(Math.hypot(pNew[i], pNew[n + i]), weights);
      const error = truth ? distance(xNew, truth) ** 2 : 0;
      return { ...last, misfit: dot(r, r), huber: tv, image: dot(xNew, xNew), error };
    },
    async image() {
      return new Float32Array(xNew);
    },
    dispose() {},
  };
}

function vectors(count: number, length: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(length));
}
