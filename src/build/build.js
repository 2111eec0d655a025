// node src/build/build.js [STEP...]: builds what is out of date, and shows only warnings and errors.
import { runSteps } from './runSteps.js';
import { ROOT, STEPS } from './steps.js';

const names = STEPS.map(({ name }) => name);
const asked = process.argv.length > 2 ? process.argv.slice(2) : names;
const unknown = asked.find((name) => !names.includes(name));
if (unknown) {
  console.error(`"${unknown}" is not a step of the build. They are: ${names.join(', ')}.`);
  process.exit(2);
}

const built = runSteps(
  ROOT,
  STEPS.filter(({ name }) => asked.includes(name)),
  // Not on stdout, which `npm pack` keeps for the name of its file.
  () => console.error('Building Adjoint Studio…'),
);
if (!built) process.exitCode = 1;
