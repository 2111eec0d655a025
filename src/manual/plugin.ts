import type { Plugin } from 'vite';

export const manual: Plugin = { name: 'manual' };
