import { existsSync } from 'node:fs';
import type { Server } from 'node:http';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { InputError, messageOf, quote } from '../core/errors.ts';
import { wholeNumber } from './flags.ts';
import { listenOnLoopback } from './loopback.ts';

/** No common tool uses it, and it lies below the ports that systems hand out. Radon's paper is of 1917. */
const DEFAULT_PORT = 21917;

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve', { isDefault: true })
    .description('serve the studio on localhost (the default)')
    .option('--port <n>', `${DEFAULT_PORT}, or any free one, unless given`, wholeNumber(0, 65535))
    .option('--open', 'open it in the browser')
    .addHelpText('after', '\nLinks that were saved at localhost:5173 open with --port 5173.')
    .allowExcessArguments();
  command.action(async ({ port, open }: { port?: number; open?: boolean }) => {
    // As the default command, this one also receives any misspelt one.
    if (command.args.length > 0)
      throw new InputError(`${quote(command.args[0])} is not a command. Add --help for the list.`);
    const create = await pageServers();
    const bound = await listenOnLoopback(create, port ?? DEFAULT_PORT).catch((error) => {
      if (port === undefined) return listenOnLoopback(create, 0);
      throw new InputError(
        `Port ${port} cannot be used (${messageOf(error)}). Choose another with --port.`,
      );
    });
    const url = `http://localhost:${bound}/`;
    process.stdout.write(`Adjoint Studio is at ${url}\n`);
    if (open && process.stdout.isTTY) await (await import('open')).default(url).catch(() => {});
  });
}

async function pageServers(): Promise<() => Server> {
  // Loaded here, so that the other commands start sooner.
  const [{ createServer }, { pageFiles }] = await Promise.all([
    import('node:http'),
    import('./pageFiles.ts'),
  ]);
  const root = fileURLToPath(new URL(/* @vite-ignore */ '../page', import.meta.url));
  if (!existsSync(root)) throw new InputError('The page is not built. Run “npm run build”.');
  const answer = pageFiles(root);
  return () => createServer(answer);
}
