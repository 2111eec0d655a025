import { digits } from '../format.ts';
import type { Survey } from './survey.ts';

const COLUMNS = [
  ['mean', 'Mean', undefined],
  ['deviation', 'SD', 'The standard deviation, with n − 1'],
  ['min', 'Min', undefined],
  ['max', 'Max', undefined],
] as const;

export function RegionTable({ rows, unit }: { rows: Survey['rows']; unit?: string }) {
  return (
    <table aria-label="Statistics">
      <thead>
        <tr>
          <th scope="col">{unit || 'Values'}</th>
          {COLUMNS.map(([key, name, hint]) => (
            <th key={key} scope="col" title={hint}>
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.name}>
            <th scope="row">
              <span className={row.className && `${row.className} sided`}>{row.name}</span>
            </th>
            {COLUMNS.map(([key]) => (
              <td key={key}>{digits(row[key])}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
