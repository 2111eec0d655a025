import type { Series } from './chart.ts';

export function Legend({ series }: { series: Series[] }) {
  return (
    <span className="legend row grow">
      {series.map(({ name, colour, dash }) => (
        <span key={name} className={`key side-${colour} ${dash ?? ''}`}>
          {name}
        </span>
      ))}
    </span>
  );
}
