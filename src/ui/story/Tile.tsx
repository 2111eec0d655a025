import type { ReactNode } from 'react';
import type { DisplayWindow, Picture } from '../../core/picture.ts';
import { Raster } from '../panels/Raster.tsx';

interface Props {
  title: ReactNode;
  /** A readout under the title. */
  note?: ReactNode;
  /** What the picture shows, for those who cannot see it. */
  label: string;
  picture?: Picture;
  /** By default the phantom's range. */
  window?: DisplayWindow;
  /** Drawn over the picture. */
  children?: ReactNode;
  className?: string;
}

/** A square picture with its caption. It has its size before there is anything to show. */
export function Tile({ title, note, label, picture, window = [0, 1], children, className }: Props) {
  return (
    <figure className={`story-tile ${className ?? ''}`}>
      {/* oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- a canvas and a drawing make one image */}
      <div className="story-picture" role="img" aria-label={label}>
        {picture && <Raster layer={picture} window={window} urgent />}
        {children}
      </div>
      <figcaption>
        <b>{title}</b> <span>{note}</span>
      </figcaption>
    </figure>
  );
}
