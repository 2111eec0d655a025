import { useMemo } from 'react';
import { automaticWindow } from '../../core/picture.ts';
import type { ImportPreview } from '../../live/importPreview.ts';
import { WHOLE } from '../../state/view.ts';
import { GeometryDrawing } from '../geometry/GeometryDrawing.tsx';
import { ColourBar } from '../panels/ColourBar.tsx';
import { Raster } from '../panels/Raster.tsx';

export function Previews({
  preview: { preview: stored, slice, views, columns },
}: {
  preview: ImportPreview;
}) {
  const window = useMemo(() => stored && automaticWindow(stored.values), [stored]);
  return (
    <div className="previews">
      <figure>
        <figcaption>
          <h3>As stored</h3>
          <p className="hint">
            {views === undefined
              ? 'No scan was found'
              : `${views} views down, ${columns} columns across`}
          </p>
        </figcaption>
        <div className="shot">
          {stored && window && (
            <Raster className="stretched" viewport={WHOLE} layer={stored} window={window} />
          )}
        </div>
        {window && <ColourBar window={window} colours="grey" />}
      </figure>
      <figure>
        <figcaption>
          <h3>Quick slice</h3>
          <p className="hint">Filtered backprojection with these settings</p>
        </figcaption>
        <div className="shot">
          {slice && <Raster data-panel="preview" layer={slice.picture} window={slice.window} />}
        </div>
        {slice && <ColourBar window={slice.window} colours="grey" />}
      </figure>
    </div>
  );
}

export function Drawing({ preview: { slice } }: { preview: ImportPreview }) {
  return slice && <GeometryDrawing geometry={slice.geometry} />;
}
