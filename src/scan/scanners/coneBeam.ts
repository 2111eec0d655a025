/** What the notes of all cone-beam scanners share. */
import { brief } from '../findings.ts';
import { doubt, fault, type ScanWarning } from '../warnings.ts';
import type { Ini } from './ini.ts';
import { mustBeGiven } from './needs.ts';

/** The distances from the source under their two keys; neither if the detector is before the axis. */
export function readDistances(ini: Ini, toAxis: string, toDetector: string, unit = 1) {
  const sourceOrigin = ini.finding(toAxis, 'sourceOrigin', unit);
  const sourceDetector = ini.finding(toDetector, 'sourceDetector', unit);
  if (!sourceOrigin || !sourceDetector) return { sourceOrigin, sourceDetector };
  const magnification = sourceDetector.value / sourceOrigin.value;
  if (magnification >= 1) return { sourceOrigin, sourceDetector, magnification };
  const cause = `In ${ini.name} ${toDetector} is less than ${toAxis}, which cannot be`;
  ini.warnings.push(mustBeGiven(cause, 'sourceOrigin', 'sourceDetector'));
  return {};
}

export function helical(evidence: string): ScanWarning {
  return fault(
    `The scan is not a plain circle: ${evidence}. Helical and other paths are not handled, so the slice is wrong.`,
  );
}

/** Warns of a lean that moves the ends of a row by more than a pixel. */
export function checkLean(ini: Ini, keys: string, degrees = 0, columns = 2000): void {
  const pixels = (Math.abs(Math.sin((degrees * Math.PI) / 180)) * columns) / 2;
  if (pixels <= 1) return;
  ini.warnings.push(
    (Math.abs(degrees) > 2 ? fault : doubt)(
      `The rotation axis leans by ${brief(Math.abs(degrees))}° (${keys} in ${ini.name}). A single slice is then blurred away from the axis. In a volume a roll about the beam is searched for and undone, but a tilt towards the source is not handled.`,
    ),
  );
}

/** Whether so many degrees can lie between two views. */
export const isStep = (degrees: number) => degrees !== 0 && Math.abs(degrees) < 360;
