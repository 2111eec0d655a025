import { Maximize2, Minimize2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/IconButton.tsx';
import type { ShownVolume } from './planes.ts';

export interface Enlarging {
  /** The title of the tile that has all the room, if one has. */
  enlarged?: string;
  enlarge(title?: string): void;
}

interface Props extends Enlarging {
  title: string;
  className?: string;
  /** Beside the title. */
  note?: ReactNode;
  /** Under the pictures. */
  control?: ReactNode;
  volumes: readonly ShownVolume[];
  children(volume: ShownVolume): ReactNode;
}

/** One kind of view, of each volume side by side. */
export function Tile(props: Props) {
  const { title, className = '', note, control, volumes, children, enlarged, enlarge } = props;
  return (
    <figure
      className={`volume-tile ${className}`}
      aria-label={title}
      hidden={enlarged !== undefined && enlarged !== title}
    >
      <figcaption className="row">
        <b>{title}</b>
        <span className="row grow">{note}</span>
        <IconButton
          icon={enlarged ? Minimize2 : Maximize2}
          label={enlarged ? 'Show all views' : `Enlarge: ${title}`}
          onClick={() => enlarge(enlarged ? undefined : title)}
        />
      </figcaption>
      <div className="stages">
        {volumes.map((volume, side) => (
          <div key={side} className="stage">
            {children(volume)}
            {volume.label && <span className="tag">{volume.label}</span>}
          </div>
        ))}
      </div>
      <div className="row control">{control}</div>
    </figure>
  );
}
