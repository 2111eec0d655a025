/** Sets the workers going, and only then loads React and the screen. */
import '@fontsource-variable/inter/wght.css';
import './theme.css';
import './controls/controls.css';
import { filesOf } from '../experiment/experiment.ts';
import { nextTask } from '../reconstruction/pause.ts';
import { followAddress } from '../state/address.ts';
import { useExperiment } from '../state/experiment.ts';
import { recallFiles } from '../state/files.ts';
import { complain } from '../state/notices.ts';
import { isMissingCode } from '../state/release/missingCode.ts';
import { startStudio } from '../state/studio.ts';
import { showFailedStart } from './recovery/failedStart.ts';
import { followTheme } from './theme.ts';

async function start(): Promise<void> {
  followTheme();
  followAddress();
  const recalled = recallFiles();
  if (filesOf(useExperiment.getState().source).length > 0) await recalled;
  startStudio();
  // Each of these is a task of its own.
  await import('react-dom/client');
  await nextTask();
  const { showScreen } = await import('./screen.tsx');
  await nextTask();
  showScreen();
}

// An import on demand that no one awaits.
addEventListener('unhandledrejection', ({ reason }) => {
  if (isMissingCode(reason)) complain('missing code', reason);
});

start().catch(showFailedStart);
