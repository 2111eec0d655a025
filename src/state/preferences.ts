import * as v from 'valibot';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { integerIn } from '../core/validate.ts';

const choice = <const T extends readonly [string, ...string[]]>(options: T) =>
  v.fallback(v.picklist(options), options[0]);

/** What belongs to this browser and not to the experiment. A stored value that is unknown falls back. */
const schema = v.object({
  theme: choice(['system', 'light', 'dark']),
  solver: choice(['auto', 'wasm', 'webgpu', 'webgl2']),
  projection: choice(['auto', 'webgpu', 'webgl2', 'webasm', 'cpu', 'wasm']),
  threads: v.fallback(v.union([v.literal('auto'), integerIn(1, 64)]), 'auto'),
  warmStart: v.fallback(v.boolean(), true),
});

export type Preferences = v.InferOutput<typeof schema>;

export const usePreferences = create<Preferences>()(
  persist(() => v.parse(schema, {}), {
    name: 'adjoint-studio',
    merge: (stored) => v.parse(schema, typeof stored === 'object' && stored ? stored : {}),
  }),
);
