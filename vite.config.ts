import { readdirSync, readFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { VitePWA } from 'vite-plugin-pwa';
import type { EnvironmentOptions } from 'vite';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { ISOLATION_HEADERS } from './src/cli/isolation.ts';
import { h5wasmAsFile } from './src/h5wasmAsFile.ts';
import { licences } from './src/licences.ts';
import { manual } from './src/manual/plugin.ts';
import { plotlyInSteps } from './src/plotlyInSteps.ts';
import { preloadScreen } from './src/preloadScreen.ts';

const notices = licences('licences.txt');
/** The service worker is bundled after the page and its licences. */
const IN_SERVICE_WORKER = ['node_modules/workbox-precaching'];

/** How long a plugin took is no warning: it tells only how busy the machine is. */
const checks = { bundlerTimings: false };

/** HDF5's filters, which are WebAssembly in spite of their names. */
const assetsInclude = ['**/h5wasm-plugins/**/*.so'];

/** The unit tests that replace a module, a clock or a global. */
const MOCKED = readdirSync('tests/unit', { recursive: true, encoding: 'utf8' })
  .map((name) => `tests/unit/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.js'))
  .filter((path) => /\bvi\.|globalThis/.test(readFileSync(path, 'utf8')));

const page: ViteUserConfig = {
  assetsInclude,
  base: './',
  plugins: [
    react(),
    plotlyInSteps,
    preloadScreen,
    manual,
    notices.inBundle(IN_SERVICE_WORKER),
    VitePWA({
      strategies: 'injectManifest',
      srcDir: 'workers',
      filename: 'sw.ts',
      injectRegister: false,
      // Everything is cached, the lazily loaded readers and the manual too, so that all of it works offline.
      injectManifest: {
        globPatterns: ['**/*'],
        maximumFileSizeToCacheInBytes: 2 ** 24,
        rollupFormat: 'iife',
        buildPlugins: {
          vite: [
            {
              name: 'quiet',
              config: () => ({ logLevel: 'warn', build: { rolldownOptions: { checks } } }),
            },
          ],
        },
      },
      manifest: {
        name: 'Adjoint Studio',
        short_name: 'Adjoint',
        theme_color: '#10151d',
        background_color: '#10151d',
        icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
      },
    }),
  ],
  worker: {
    format: 'es',
    rolldownOptions: { checks },
    plugins: () => [h5wasmAsFile('page'), notices.inWorker()],
  },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  build: {
    outDir: 'dist/page',
    target: 'es2022',
    reportCompressedSize: false,
    chunkSizeWarningLimit: 6000,
    // NiiVue would import these for a Zarr file, and is never given one. They are 1.4 MB to cache.
    rolldownOptions: { checks, external: [/^numcodecs\//] },
  },
  test: {
    // Loading the source anew for each file takes longer than many files' tests, so only those
    // with mocks get a process of their own.
    projects: [
      { extends: true, test: { name: 'mocked', include: MOCKED } },
      {
        extends: true,
        test: {
          name: 'plain',
          include: ['tests/unit/**/*.test.js'],
          exclude: MOCKED,
          isolate: false,
        },
      },
    ],
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
};

/** `dependencies` stay imports, for a user's own bundler to resolve; everything else is bundled. */
const library: EnvironmentOptions = {
  resolve: { noExternal: ['gpu.js', 'h5wasm-plugins'] },
  build: {
    rolldownOptions: {
      input: { index: 'src/index.ts', node: 'src/node.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
};

/**
 * The command and Node's workers hold their dependencies, in few files. Node would take longer to
 * find and link those one by one than a small scan takes to open.
 */
const command: EnvironmentOptions = {
  // `open` runs a script from its own folder.
  resolve: { noExternal: true, external: ['open'] },
  build: {
    emptyOutDir: false,
    emitAssets: true,
    rolldownOptions: {
      input: {
        cli: 'src/cli/main.ts',
        nodePool: 'workers/nodePool.ts',
        nodePair: 'workers/nodePair.ts',
        nodeSlices: 'workers/nodeSlices.ts',
      },
      output: {
        chunkFileNames: '[name]-[hash].js',
        comments: false,
        codeSplitting: {
          groups: [
            { name: 'pool', test: /threadPool\.ts$/ },
            {
              name: 'command',
              tags: ['$initial'],
              test: (id) => !/(workers.node\w+|cli.main)\.ts$/.test(id),
            },
          ],
        },
      },
    },
  },
};

const node: ViteUserConfig = {
  assetsInclude,
  plugins: [h5wasmAsFile('node'), notices.inBundle()],
  publicDir: false,
  build: {
    outDir: 'dist/node',
    target: 'node20',
    reportCompressedSize: false,
    // What the page loads on demand may be at hand here already.
    rolldownOptions: { checks: { ...checks, ineffectiveDynamicImport: false } },
  },
  environments: { library, command },
  builder: {
    // The command comes last, so that the licences list what either has bundled.
    sharedConfigBuild: true,
    async buildApp(builder) {
      await builder.build(builder.environments.library);
      await builder.build(builder.environments.command);
    },
  },
};

export default defineConfig(({ mode }) => (mode === 'node' ? node : page));
