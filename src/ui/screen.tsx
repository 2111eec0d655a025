import { startTransition, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { registerSW } from 'virtual:pwa-register';
import { startAnalysis } from '../state/analysis/analysis.ts';
import { OFFLINE_DELAY_MS } from '../state/scheduler/policy.ts';
import { firstResult } from '../state/studio.ts';
import { App } from './shell/App.tsx';

export function showScreen(): void {
  startAnalysis();
  // A transition renders in short tasks.
  startTransition(() =>
    createRoot(document.getElementById('root')!).render(
      <StrictMode>
        <App />
      </StrictMode>,
    ),
  );
  void firstResult.then(() => setTimeout(() => registerSW({ immediate: true }), OFFLINE_DELAY_MS));
}
