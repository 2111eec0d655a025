import { Command } from 'commander';
import { vi } from 'vitest';
import { addAuditCommand } from '../../src/cli/audit.ts';
import { addProjectCommands } from '../../src/cli/project.ts';
import { addInspectCommand } from '../../src/cli/inspect.ts';
import { addReconstructCommand } from '../../src/cli/reconstruct.ts';
import { addRunCommand } from '../../src/cli/run.ts';

let lastStderr = '';

/** What the command that `run` awaits has written to stderr. */
export const stderrOf = (run) => run().then(() => lastStderr);

/** The report of a command that runs in this process, on one thread. It throws the command's error. */
export async function command(name, ...args) {
  const program = new Command().exitOverride();
  for (const add of [
    addAuditCommand,
    addProjectCommands,
    addInspectCommand,
    addReconstructCommand,
    addRunCommand,
  ])
    add(program);
  const threads = ['reconstruct', 'run'].includes(name) ? ['--threads', 1] : [];
  const [stdout, stderr] = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  try {
    await program.parseAsync([name, ...args.flat(), ...threads, '--json'].map(String), {
      from: 'user',
    });
    return JSON.parse(stdout.mock.lastCall[0]);
  } finally {
    lastStderr = stderr.mock.calls.map(([text]) => text).join('');
    stdout.mockRestore();
    stderr.mockRestore();
  }
}
