// AssemblyScript, not TypeScript. Nothing here allocates or has static data: ../layout.ts hands
// out all memory. Every thread calls the same export and does its own share of the work.
// ../build.js turns the parameters of these exports into the types that ../calls.ts checks.
export { setThread } from './thread';
export { setGeometry } from './geometry';
export { FanKernel, ParallelKernel } from './kernels/table';
export { backprojectParallel, planViews, projectParallel } from './parallel/allViews';
export { backprojectFan, projectFan } from './fan/allViews';
export { addTransposed, transpose } from './images';
export { Sum } from './solver/sums';
export { primalStep } from './solver/primalStep';
export { tgvAdjoint, tgvStep, tvStep } from './solver/regularisers';
export { DataTerm } from './solver/dataTerms';
export { filterRows, filterViews } from './solver/filter';
export { setGrid } from './gridding/grid';
export { spreadViews } from './gridding/spread';
export { gridColumnsToImage, gridRowsToImage } from './gridding/toImage';
export { addToDual, leastSquaresResidual, proximalStep, taperViews } from './solver/dataSteps';
export { denoiseDual, denoiseImage } from './solver/denoise';
export { Along, Box, setKernel, setVolume } from './volume/grid';
export { backprojectVolume, columnsToVolume, projectVolume } from './volume/projector';
export { viewsToColumns, volumeToColumns } from './volume/projector';
