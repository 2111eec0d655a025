import { create } from 'zustand';
import { usePreferences } from '../state/preferences.ts';

/** The colours that canvases and plots need as values. They match theme.css. */
export const PALETTES = {
  light: {
    sides: ['#1565c8', '#b85400'],
    text: '#18202c',
    muted: '#566274',
    grid: '#e3e7ee',
    paper: '#ffffff',
  },
  dark: {
    sides: ['#5aa9ff', '#ffa14a'],
    text: '#e6ebf2',
    muted: '#9ba8ba',
    grid: '#28313f',
    paper: '#161c26',
  },
} as const;

export type Theme = keyof typeof PALETTES;

export const useTheme = create<{ theme: Theme }>(() => ({ theme: 'light' }));

export function followTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  function apply(): void {
    const wish = usePreferences.getState().theme;
    const theme = wish !== 'system' ? wish : system.matches ? 'dark' : 'light';
    document.documentElement.dataset.theme = theme;
    useTheme.setState({ theme });
  }
  apply();
  system.addEventListener('change', apply);
  usePreferences.subscribe(apply);
}
