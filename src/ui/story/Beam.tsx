/** In a drawing that is 210 across. story.css gives the image under it the same share. */
const HALF_IMAGE = 63;
const DETECTOR = 64;
const CURVE_HEIGHT = 24;
const RAYS = 16;

/** The middle of the i-th of `count` equal parts of the detector. */
const along = (i: number, count: number) => HALF_IMAGE * ((2 * i + 1) / count - 1);

interface Props {
  angleDeg: number;
  view: Float32Array;
  /** The value that gets the curve's full height. */
  peak: number;
}

/** Parallel rays, and the view as a curve on their detector. Drawn at 0°, and then turned. */
export function Beam({ angleDeg, view, peak }: Props) {
  const rays = Array.from({ length: RAYS }, (_, i) => `M${along(i, RAYS)} 74V${-DETECTOR}`);
  const curve = Array.from(
    view,
    (sum, bin) => `L${along(bin, view.length)} ${-DETECTOR - (CURVE_HEIGHT * sum) / peak}`,
  );
  return (
    <svg viewBox="-105 -105 210 210">
      <g transform={`rotate(${-angleDeg})`}>
        <path className="story-rays" d={rays.join('')} />
        <path
          className="story-view"
          d={`M${-HALF_IMAGE} ${-DETECTOR}${curve.join('')}L${HALF_IMAGE} ${-DETECTOR}Z`}
        />
      </g>
    </svg>
  );
}
