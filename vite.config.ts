import react from '@vitejs/plugin-react';
import { defineConfig, type ViteUserConfig } from 'vitest/config';

/** Lets the page share memory between threads. Without them it runs one worker a run. */
const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const page: ViteUserConfig = {
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  build: { outDir: 'dist/page', target: 'es2022', license: true, chunkSizeWarningLimit: 6000 },
  test: { include: ['tests/unit/**/*.test.{js,ts}'], testTimeout: 120_000, hookTimeout: 120_000 },
};

/** The library and the command line. `dependencies` stay imports; everything else is bundled. */
const node: ViteUserConfig = {
  publicDir: false,
  ssr: { noExternal: ['gpu.js'] },
  build: {
    ssr: true,
    outDir: 'dist/node',
    target: 'node20',
    license: true,
    rolldownOptions: {
      input: { index: 'src/index.ts', cli: 'src/cli/main.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
};

export default defineConfig(({ mode }) => (mode === 'node' ? node : page));
