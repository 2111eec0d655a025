import type { Picture } from '../../core/picture.ts';
import { labelOf } from '../../state/centre/strip.ts';
import { editScanOptions } from '../../state/experiment.ts';
import { useView } from '../../state/view.ts';
import type { Panel } from '../panels/panels.ts';
import { Raster } from '../panels/Raster.tsx';

interface Props extends Pick<Panel, 'window' | 'colours'> {
  centre: number;
  isCurrent: boolean;
  /** Absent while it is being made. */
  picture?: Picture;
}

export function TrialTile({ centre, isCurrent, picture, window, colours }: Props) {
  const viewport = useView((state) => state.viewports.image);
  return (
    <button
      type="button"
      className="trial"
      aria-pressed={isCurrent}
      aria-busy={!picture}
      title={isCurrent ? 'The centre in use' : 'Use this centre'}
      onClick={() => isCurrent || editScanOptions({ centre })}
    >
      <span className="slice">
        {picture && (
          <Raster
            layer={picture}
            shape={picture.height / picture.width}
            style={{ imageRendering: picture.width / viewport.zoom < 50 ? 'pixelated' : 'auto' }}
            {...{ window, colours, viewport }}
          />
        )}
      </span>
      <span className="label">
        {labelOf(centre)}
        {isCurrent && ' in use'}
      </span>
    </button>
  );
}
