import type { FbpWindow } from '../core/fbp/fbp.ts';
import type { Geometry } from '../core/geometry.ts';
import type { Engine, Steps, Supports } from '../core/models/engine.ts';
import { generalEngine } from '../core/models/generalEngine.ts';
import type { Inversion, Model } from '../core/models/model.ts';
import { normalisedRamp, type TaperedRamp } from '../core/models/ramp.ts';
import type { Sampling } from '../core/models/sampling.ts';
import { operatorNorm } from '../core/operators/norms.ts';
import { applyForward, type LinearOperator } from '../core/operators/operator.ts';
import type { Measurements } from '../core/scan.ts';
import { operatorNorms, type CtNorms } from '../core/theory/ct.ts';
import { addScaled, applyMask, type Vector } from '../core/vector.ts';

/** An engine that speeds up some models. `exact` asks for the adjoint in the backprojector's place. */
export interface FastEngine {
  supports: Supports;
  create(data: Measurements, model: Model, exact: boolean): Engine | Promise<Engine>;
}

export interface SystemParts {
  sampling: Sampling;
  /** Of a volume, that of its plane. */
  geometry?: Geometry;
  projector: LinearOperator;
  /** V, whose adjoint backprojects: the projector itself when there is no mismatch. */
  back: LinearOperator;
  /** False if `projector.adjoint` is only the backprojector again. */
  hasAdjoint: boolean;
  /** False if `back.forward` is only the projector again. */
  hasTranspose: boolean;
  fbp?(data: Measurements, window: FbpWindow): Float32Array;
  /** Absent: it is measured with the projector. */
  ramp?(): Float64Array;
  /** Present where `cpuEngine` takes a taper and inner steps. */
  taperedRamp?(): TaperedRamp;
  /** The caller's choice, such as a GPU. It is dropped if it fails. */
  chosenEngine?: FastEngine;
  cpuEngine?: FastEngine;
  threads?: number;
  dispose?(): void;
}

/** Five digits: the scalar steps leave a margin of only 0.1%. */
const NORM_TOLERANCE = 1e-5;

/** A projector with its backprojector, and what outlives one run on them: norms, engine and state. */
export class ImagingSystem {
  private readonly parts: SystemParts;
  private known: { ramp?: Float64Array; tapered?: TaperedRamp; norm?: number } = {};
  private pairNorms?: CtNorms;
  private exactOnly = false;
  private tried?: FastEngine;
  private current?: { data: Measurements; model: string; fast?: FastEngine; engine: Engine };

  constructor(parts: SystemParts) {
    this.parts = parts;
  }

  get sampling() {
    return this.parts.sampling;
  }
  get geometry() {
    return this.parts.geometry;
  }
  get projector() {
    return this.parts.projector;
  }
  get back() {
    return this.exactOnly ? this.projector : this.parts.back;
  }
  get mismatched(): boolean {
    return this.back !== this.projector || !this.hasAdjoint;
  }
  get hasAdjoint() {
    return this.parts.hasAdjoint;
  }
  get hasTranspose() {
    return this.parts.hasTranspose;
  }
  get fbp() {
    return this.parts.fbp;
  }
  get threads(): number {
    return this.parts.threads ?? 1;
  }

  get ramp(): Float64Array | undefined {
    return (this.known.ramp ??=
      this.parts.ramp?.() ?? (this.geometry && normalisedRamp(this.geometry, this.projector)));
  }

  /** Undefined unless the engine will be one that takes it. */
  get taperedRamp(): TaperedRamp | undefined {
    return this.parts.chosenEngine
      ? undefined
      : (this.known.tapered ??= this.parts.taperedRamp?.());
  }

  /** ‖R‖ */
  get norm(): number {
    return (this.known.norm ??= operatorNorm(this.projector, { tolerance: NORM_TOLERANCE }));
  }

  get norms(): CtNorms {
    return (this.pairNorms ??= operatorNorms(this.projector, this.back));
  }

  /** The same system with the exact adjoint. It takes over this one's memory, until it forgets. */
  matched(): ImagingSystem {
    this.forget();
    return Object.assign(new ImagingSystem(this.parts), { known: this.known, exactOnly: true });
  }

  inversion(data: Measurements): Inversion {
    return { data, shape: this.sampling.shape, projector: this.projector, back: this.back };
  }

  /** Rx − z, and 0 where the mask leaves a value out. */
  misfit(x: Vector, { sinogram, mask }: Measurements): Float32Array {
    return applyMask(addScaled(applyForward(this.projector, x), -1, sinogram), mask);
  }

  /** Whether `engineFor` would give the engine of the last run, with the state that it left. */
  holds(data: Measurements, model: Model, steps: Steps): boolean {
    const { current } = this;
    return (
      current?.data === data &&
      current.model === JSON.stringify(model) &&
      current.fast === this.fastEngine(model, steps)
    );
  }

  async engineFor(data: Measurements, model: Model, steps: Steps): Promise<Engine> {
    if (this.current && this.holds(data, model, steps)) return this.current.engine;
    this.forget();
    const fast = this.fastEngine(model, steps);
    this.tried = fast;
    const engine = await (fast?.create(data, model, this.exactOnly) ??
      generalEngine(this.inversion(data), model, this.sampling.viewLength));
    this.current = { data, model: JSON.stringify(model), fast, engine };
    return engine;
  }

  passesOverEngine(model: Model, steps: Steps): boolean {
    return this.parts.chosenEngine?.supports(model, steps) === false;
  }

  /** Gives up the chosen engine for good. False if that is not what is in use. */
  fallBack(): boolean {
    if (!this.tried || this.tried !== this.parts.chosenEngine) return false;
    this.parts.chosenEngine = undefined;
    this.forget();
    return true;
  }

  forget(): void {
    this.current?.engine.dispose();
    this.current = undefined;
  }

  dispose(): void {
    this.forget();
    this.parts.dispose?.();
  }

  private fastEngine(model: Model, steps: Steps): FastEngine | undefined {
    return [this.parts.chosenEngine, this.parts.cpuEngine].find((fast) =>
      fast?.supports(model, steps),
    );
  }
}
