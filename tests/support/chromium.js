import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** $CHROMIUM_PATH, else the first Chromium on PATH, else undefined for Playwright's own. */
export function findChromium(env = process.env, names = NAMES) {
  if (env.CHROMIUM_PATH) return env.CHROMIUM_PATH;
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Keeps the browser off the network. Playwright adds --no-sandbox itself. */
export const CHROMIUM_FLAGS = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** WebGPU and WebGL2 in software, so that they run alike on every machine. */
export const SWIFTSHADER_FLAGS = [
  '--enable-unsafe-webgpu',
  '--enable-unsafe-swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
];

/** For `chromium.launch` or `test.use({ launchOptions: launchOptions(SWIFTSHADER_FLAGS) })`. */
export function launchOptions(extraFlags = []) {
  return { executablePath: findChromium(), args: [...CHROMIUM_FLAGS, ...extraFlags] };
}

/** The same engine without the browser's own window, which it would build anew for every test. */
export function lightLaunchOptions() {
  const executablePath = findChromium(process.env, ['chromium-headless-shell', ...NAMES]);
  return { ...launchOptions(), executablePath };
}
