import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CLI } from './cli.js';

/** The production build behind `adjoint-studio serve`, on a free port. */
export async function startStudioServer(cli = CLI) {
  const server = spawn(process.execPath, [cli, 'serve', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const failed = once(server, 'exit').then(() =>
    Promise.reject(new Error('The server ended. Run “npm run build”.')),
  );
  const [line] = await Promise.race([once(server.stdout, 'data'), failed]);
  return { url: /http:\S+/.exec(line)[0], stop: () => server.kill() };
}
