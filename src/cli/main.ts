#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import packageJson from '../../package.json' with { type: 'json' };
import { InputError } from '../core/errors.ts';
import { isOutOfMemory } from '../io/sizes.ts';
import { addAuditCommand } from './audit.ts';
import { addInspectCommand } from './inspect.ts';
import { outOfMemory } from './memory/outOfMemory.ts';
import { mustRelaunch, relaunch } from './memory/relaunch.ts';
import { addProjectCommands } from './project.ts';
import { addReconstructCommand } from './reconstruct.ts';
import { EXIT, fail } from './report.ts';
import { addRunCommand } from './run.ts';
import { addServeCommand } from './serve.ts';

const program = new Command('adjoint-studio')
  .description('CT reconstruction with exact and mismatched backprojectors')
  .version(packageJson.version)
  .showHelpAfterError('Add --help for the options.')
  .exitOverride();

addServeCommand(program);
addProjectCommands(program);
addReconstructCommand(program);
addInspectCommand(program);
addRunCommand(program);
addAuditCommand(program);

try {
  await (mustRelaunch() ? relaunch() : program.parseAsync());
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  } else if (isOutOfMemory(error)) {
    fail(outOfMemory());
  } else if (error instanceof InputError) {
    fail(error.message);
  } else {
    throw error;
  }
}
