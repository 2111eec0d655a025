import type { Plugin } from 'vite';
import { katexFonts } from './katexFonts.ts';

export const manual: Plugin[] = [katexFonts];
