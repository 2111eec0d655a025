// AssemblyScript, not TypeScript. Nothing here allocates or has static data: ../layout.ts hands
// out all memory. Every thread calls the same export and does its own share of the work.
export { join, setFan, setGrids } from './scene';
export { planViews } from './plan';
export { backproject, project } from './project';
export { addTransposed, transpose } from './images';
export { primalStep, tvStep } from './tv';
export { dataResidual, dataStep } from './data';
export { filterViews } from './filter';
