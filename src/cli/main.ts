#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import packageJson from '../../package.json' with { type: 'json' };
import { InputError } from '../core/errors.ts';
import { addAuditCommand } from './audit.ts';
import { addInspectCommand } from './inspect.ts';
import { addProjectCommands } from './project.ts';
import { addReconstructCommand } from './reconstruct.ts';
import { EXIT, printable } from './report.ts';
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
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  } else if (error instanceof InputError) {
    process.stderr.write(`error: ${printable(error.message)}\n`);
    process.exitCode = EXIT.badInput;
  } else {
    throw error;
  }
}
