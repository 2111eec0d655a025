import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { InputError, messageOf, quote } from '../core/errors.ts';
import { wholeNumber } from './flags.ts';
import { ISOLATION_HEADERS } from './isolation.ts';

const DEFAULT_PORT = 5173;

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve', { isDefault: true })
    .description('serve the studio on localhost (the default)')
    .option('--port <n>', `${DEFAULT_PORT}, or any free one, unless given`, wholeNumber(0, 65535))
    .option('--open', 'open it in the browser')
    .allowExcessArguments();
  command.action(async ({ port, open }: { port?: number; open?: boolean }) => {
    // As the default command, this one also receives any misspelt one.
    if (command.args.length > 0)
      throw new InputError(`${quote(command.args[0])} is not a command. Add --help for the list.`);
    const server = await createPageServer();
    await listen(server, port ?? DEFAULT_PORT).catch((error) => {
      if (port === undefined) return listen(server, 0);
      throw new InputError(
        `Port ${port} cannot be used (${messageOf(error)}). Choose another with --port.`,
      );
    });
    const url = `http://localhost:${(server.address() as AddressInfo).port}/`;
    process.stdout.write(`Adjoint Studio is at ${url}\n`);
    if (open && process.stdout.isTTY) await (await import('open')).default(url).catch(() => {});
  });
}

async function createPageServer(): Promise<Server> {
  // Loaded here, so that the other commands start sooner.
  const [{ createServer }, { default: sirv }] = await Promise.all([
    import('node:http'),
    import('sirv'),
  ]);
  const root = fileURLToPath(new URL(/* @vite-ignore */ '../page', import.meta.url));
  if (!existsSync(root)) throw new InputError('The page is not built. Run “npm run build”.');
  const files = sirv(root, { etag: true });
  return createServer((request, response) => {
    for (const [name, value] of Object.entries(ISOLATION_HEADERS)) response.setHeader(name, value);
    files(request, response);
  });
}

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, '127.0.0.1'), 'listening');
}
