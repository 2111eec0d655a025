/** Each term's name and explanation. A test holds docs/glossary.md to this table. */
export const GLOSSARY = {
  adjoint: [
    'Adjoint',
    'R*, the exact transpose of the projector R. It spreads each measured value back over the pixels with the very weights that R used to add them up.',
  ],
  backprojector: [
    'Backprojector',
    'V*, whatever a method uses to spread a sinogram back over the image. It is the adjoint, or an approximation of it that is often faster.',
  ],
  bias: [
    'Bias',
    'How far the mismatched run ends from where the exact adjoint would end, as a share of that image’s size.',
  ],
  bin: ['Bin', 'One cell of the detector. It gives one number in each view.'],
  centre: [
    'Centre of rotation',
    'The place on the detector onto which the rotation axis falls. A wrong one doubles edges or smears points into arcs.',
  ],
  'chambolle-pock': [
    'Chambolle-Pock',
    'The iteration that minimises the objective here. It projects, compares with the sinogram, and backprojects to improve the image, in turn.',
  ],
  converged: [
    'Converged',
    'The image has all but stopped changing, so the run has ended. That alone does not make it the right image.',
  ],
  correction: [
    'Mismatch correction',
    'The exact adjoint is applied once in several iterations, to cancel the backprojector’s error. A corrected run that converges has no bias.',
  ],
  'data-term': [
    'Data term',
    'The part of the objective that says how badly the image’s projections fit the sinogram.',
  ],
  diverged: ['Diverged', 'The image kept growing instead of settling, so the run was stopped.'],
  'duality-gap': [
    'Duality gap',
    'A proven bound on how far the objective still is above its minimum. It falls to zero with the exact adjoint, and levels off above zero with a mismatch.',
  ],
  error: [
    'Relative error',
    'The distance from the image to the phantom, as a share of the phantom’s size. A perfect image has 0, and an empty one 1.',
  ],
  fbp: [
    'FBP',
    'Filtered backprojection: sharpen each view, then backproject once. It is fast, but makes streaks from few views and passes noise on.',
  ],
  fdk: [
    'FDK',
    'The form of FBP for a cone beam, after Feldkamp, Davis and Kress. It is approximate away from the plane in which the source turns.',
  ],
  'fixed-point': [
    'Fixed point',
    'A state that one more iteration leaves as it is. With the exact adjoint its image is the minimiser; with a mismatch it is in general another image, x̂.',
  ],
  'fixed-point-residual': [
    'Fixed-point residual',
    'How much one more iteration still changes the run, relative to its size. It falls to zero when a run settles, with or without a mismatch.',
  ],
  'flat-field': [
    'Flat field',
    'An exposure with the beam on and no object, by which each view is divided. A dark field, with the beam off, is first taken from both.',
  ],
  'growing-mode': [
    'Growing mode',
    'A pattern in the image that every iteration makes a little stronger. Unless something holds it in check, the run diverges.',
  ],
  huber: [
    'Huber',
    'A smoothing of TV: small differences between neighbours cost their square, and large ones their size. The switch lies at λε.',
  ],
  iteration: [
    'Iteration',
    'One round of improving the image, which takes one projection and one backprojection.',
  ],
  lambda: [
    'λ',
    'The regulariser’s weight, λ₁ in the paper. A small λ follows the data with its noise; a large one flattens noise and fine detail alike.',
  ],
  line: [
    'Line projector',
    'Takes each ray as a thin line through the middle of its bin. A pixel counts by the length of that line inside it.',
  ],
  minimiser: [
    'Minimiser',
    'x*, the image with the lowest objective. It is the best answer to the problem as posed, which need not be the image nearest the object.',
  ],
  mismatch: [
    'Mismatch',
    'The difference between the backprojector V* and the adjoint R*. With one, a run may settle on another image, or not settle at all.',
  ],
  noise: [
    'Noise',
    'The random error in each measured value. In a real scan it grows as the dose falls.',
  ],
  objective: [
    'Objective',
    'The number that a run tries to make small: the misfit to the sinogram, plus λ times the regulariser, plus a little for the image’s size.',
  ],
  phantom: [
    'Phantom',
    'A made-up object from which a scan is simulated. Since it is known, the error of a reconstruction can be measured.',
  ],
  projector: [
    'Projector',
    'R, the model of the scanner. It turns an image x into a sinogram Rx by adding up the pixels along each ray.',
  ],
  psnr: [
    'PSNR',
    'Peak signal-to-noise ratio: the phantom’s range over the image’s typical error, in decibels. Higher is better, and 6 dB more is half the error.',
  ],
  regulariser: [
    'Regulariser',
    'A penalty on implausible images, such as rough ones. It decides what few or noisy views leave open.',
  ],
  residual: [
    'Residual',
    'Rx − z, the difference between the image’s projections and the sinogram, in which ideally only noise is left. As a number, it is a share of the sinogram’s size.',
  ],
  sinogram: [
    'Sinogram',
    'z, the data of a scan, with a row for each view and a column for each bin. A point of the object traces a sine curve in it.',
  ],
  ssim: [
    'SSIM',
    'Structural similarity: how well the image agrees with the phantom in local brightness, contrast and pattern. Equal images have 1.',
  ],
  steps: [
    'Step sizes',
    'τ and σ, how far one iteration moves the image and the dual variables. They decide how fast a run settles and whether it does, but not where.',
  ],
  strip: [
    'Strip projector',
    'Takes each ray as a strip as wide as its bin. A pixel counts by the area that the strip covers of it.',
  ],
  'strongly-convex': [
    'Strongly convex',
    'Curved upward in every direction, at least as much as some parabola. The paper’s proof needs enough of this curvature to outweigh the mismatch.',
  ],
  tgv: [
    'TGV',
    'Total generalised variation: a regulariser like TV that also allows smooth slopes, of which TV would make stairs.',
  ],
  tv: [
    'TV',
    'Total variation: the sum of the differences between neighbouring pixels. As a regulariser it removes noise and streaks, and keeps edges sharp.',
  ],
  view: [
    'View',
    'What the detector records at one angle. Fewer views take less time and dose, and leave more of the image to guess.',
  ],
  window: [
    'Window',
    'The range of values that the colours span. It changes how a picture looks, and never its values.',
  ],
} as const satisfies Record<string, readonly [name: string, explanation: string]>;

export type TermId = keyof typeof GLOSSARY;
