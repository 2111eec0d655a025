/** The library. It runs in Node and in browsers; what needs Node is in `adjoint-studio/node`. */

// Geometry and operators
export { InputError } from './core/errors.ts';
export { equispacedAngles, goldenAngles } from './core/geometry.ts';
export type { FanGeometry, Geometry, ParallelGeometry } from './core/geometry.ts';
export type { ConeGeometry, StackGeometry, VolumeGeometry } from './core/volume/geometry.ts';
export { LIMITS } from './core/limits.ts';
export { parseAnyGeometry, parseGeometry } from './core/parseGeometry.ts';
export { applyAdjoint, applyForward, dotTest } from './core/operators/operator.ts';
export type { Backprojector, LinearOperator, ProjectorKind } from './core/operators/operator.ts';
export { wasmProjector as createProjector } from './backends/wasm/projector.ts';
export { referenceProjector } from './core/operators/referenceProjector.ts';
export { gradientOf, gradientOperator } from './core/operators/gradient.ts';
export { denseOperator, sparseOperator } from './core/operators/matrix.ts';
export { operatorNorm } from './core/operators/norms.ts';
export { createGpuEngine, createGpuProjector } from './backends/lazyGpu.ts';
export { probeGraphics, type GpuMode } from './backends/gpu/modes.ts';

// Simulation and metrics
export {
  analyticSinogram,
  drawPhantom,
  drawPhantomVolume,
  type PhantomName,
} from './core/phantoms/phantoms.ts';
export { addGaussianNoise, addPoissonNoise, addRelativeNoise, drawCounts } from './core/noise.ts';
export { relativeError, type Vector } from './core/vector.ts';
export { psnr } from './core/metrics/psnr.ts';
export { ssim } from './core/metrics/ssim.ts';
export { lineProfile } from './core/metrics/lineProfile.ts';

// Reconstruction
export type { Model } from './core/models/model.ts';
export { reconstruct, type OperatorScan } from './reconstruction/reconstruct.ts';
export { runExperiment } from './study/runExperiment.ts';
export type { ComputeOptions } from './reconstruction/reconstruct.ts';
export type { ReconstructSettings } from './reconstruction/settings.ts';
export type { Reconstruction } from './reconstruction/solve.ts';
export type { Progress, Status } from './reconstruction/run.ts';
export type { Weights } from './core/models/weights.ts';
export type { Scan, VolumeScan } from './core/scan.ts';
export { dualValue, primalValue } from './core/models/objective.ts';
export { fbp } from './core/fbp/fbp.ts';
export { createSirt } from './core/solvers/sirt.ts';
export { createCgls } from './core/solvers/cgls.ts';
export { createAbGmres, createBaGmres } from './core/solvers/gmres.ts';

// Volumes, streamed
export { reconstructVolume } from './reconstruction/volume/reconstructVolume.ts';
export { volumeCost } from './reconstruction/volume/cost.ts';
export type { VolumeCost, VolumeOptions, VolumeResult } from './reconstruction/volume/job.ts';
export { sourceOfScan, type VolumeSource } from './core/volume/source.ts';

// Problems as values
export { ChambollePock, type ProblemSteps } from './core/solvers/chambollePock.ts';
export type { Block, Preconditioner, Problem } from './core/solvers/problem.ts';
export type { Space } from './core/space.ts';
export { moreau, type Functional } from './core/functionals/functional.ts';
export { huber } from './core/functionals/huber.ts';
export { leastSquares } from './core/functionals/leastSquares.ts';
export { poisson } from './core/functionals/poisson.ts';
export { ridge } from './core/functionals/ridge.ts';

// Theory
export { pairOf, primalDual } from './core/solvers/primalDual.ts';
export type { ConstantSteps, OperatorPair, SaddleProblem } from './core/solvers/primalDual.ts';
export type { Prox } from './core/functionals/functional.ts';
export { boxProx, quadraticProx } from './core/theory/prox.ts';
export {
  algorithm3Steps,
  corollarySteps,
  existenceSteps,
  guaranteedSteps,
  linearRateSteps,
} from './core/theory/steps.ts';
export { HypothesisError } from './core/theory/hypothesis.ts';
export { errorBound, pairNorms } from './core/theory/mismatch.ts';
export { verdict, type Verdict } from './core/theory/verdict.ts';
export { audit, auditCallbacks, type AuditReport } from './core/theory/audit.ts';
export { stability, type Stability } from './core/stability/stability.ts';
export type { Assessment } from './reconstruction/assess/assess.ts';
export { ctErrorBound, ctNorms, ctVerdict, theoremSteps } from './core/theory/ct.ts';
export { ctProblem } from './core/theory/ctProblem.ts';
export { quadraticExperiment } from './core/theory/quadraticExperiment.ts';
export { nullSpaceExample, signFlipExample } from './core/theory/counterexamples.ts';

// Your own projector pair
export { readPair, type PairReading, type ReadOptions } from './core/pair/readPair.ts';
export { diagnosePair } from './core/pair/diagnose.ts';
export type { PairFault } from './core/pair/faults.ts';

// Experiments and files
export { DEFAULT_EXPERIMENT } from './experiment/defaults.ts';
export { parseExperiment, type Experiment } from './experiment/experiment.ts';
export { experimentFromLink, experimentToLink } from './experiment/link.ts';
export { encodePicture } from './export/encode.ts';
export { VOLUME_FORMATS, type VolumeHeader } from './export/volumeFormats.ts';
export { openFile } from './io/open.ts';
export { blobSource, bytesSource } from './io/source.ts';
export type { ByteSource, DataFile, Dataset } from './io/dataFile.ts';
export { openScan, type LoadedScan, type ScanReader } from './scan/importScan.ts';
export type { LoadedVolume } from './scan/loadedVolume.ts';
export type { ScanOptions } from './scan/options.ts';
