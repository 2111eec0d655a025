import type { Fix, Warned } from '../../scan/warnings.ts';

interface Props {
  warnings: readonly string[];
  fixes?: Warned['fixes'];
  onFix?(fix: Fix): void;
}

export function Warnings({ warnings, fixes, onFix }: Props) {
  if (warnings.length === 0) return null;
  return (
    <ul className="warnings" aria-label="Warnings">
      {[...new Set(warnings)].map((warning) => {
        const fix = fixes?.find((one) => one.warning === warning);
        return (
          <li key={warning}>
            {warning}
            {fix && (
              <button type="button" onClick={() => onFix?.(fix)}>
                {fix.label}
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}
