/** Whether the settings are in sight, on a screen too wide to list them under the rest. */
import { create } from 'zustand';
import { useExperiment } from '../../state/experiment.ts';

const useChoice = create<{ open?: boolean }>(() => ({}));

/** Until the user chooses, they are open for the user's own files, whose controls they hold. */
export function useDrawer(): { open: boolean; toggle(): void } {
  const own = useExperiment(({ source }) => source.kind === 'measured' || !!source.matrices);
  const open = useChoice((state) => state.open ?? own);
  return { open, toggle: () => useChoice.setState({ open: !open }) };
}
