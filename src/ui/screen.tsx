import { startTransition, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { startAnalysis } from '../state/analysis/analysis.ts';
import { keepOffline, watchForUpdates } from '../state/release/updates.ts';
import { OFFLINE_DELAY_MS } from '../state/scheduler/policy.ts';
import { firstResult } from '../state/studio.ts';
import { Guarded } from './recovery/Guarded.tsx';
import { App } from './shell/App.tsx';

export function showScreen(): void {
  startAnalysis();
  // A transition renders in short tasks.
  startTransition(() =>
    createRoot(document.getElementById('root')!).render(
      <StrictMode>
        <Guarded name="the studio" floating>
          <App />
        </Guarded>
      </StrictMode>,
    ),
  );
  if (import.meta.env.DEV) return;
  watchForUpdates();
  void firstResult.then(() => setTimeout(keepOffline, OFFLINE_DELAY_MS));
}
