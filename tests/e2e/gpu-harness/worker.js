import { probeGraphics } from '../../../src/backends/gpu/modes.ts';
import * as engines from './engines.js';
import * as faults from './faults.js';
import * as projectors from './projectors.js';

const functions = { probeGraphics, ...engines, ...faults, ...projectors };

self.onmessage = async ({ data: { name, args } }) => {
  try {
    self.postMessage({ value: await functions[name](...args) });
  } catch (error) {
    self.postMessage({ error: `${error.name}: ${error.message}` });
  }
};
