/**
 * Who may use a core, and when. In order of precedence:
 *
 * 1. The page's own thread. It paints in short tasks (paint.ts), and may borrow a solver's core.
 * 2. What the user asked for: the scan, the two solvers, a sweep. It starts at once, and a newer
 *    request replaces an older one (latest.ts). A volume takes every core: the two solvers pause,
 *    and background jobs wait.
 * 3. Background jobs, one at a time, once the controls have rested (scheduler.ts).
 */

/** Whether a core is left for the page when both solvers have one. */
export const coreIsSpare = (cores: number) => cores > 2;

/** The solvers share the machine equally. */
export const coresPerSolver = (cores: number, solvers: number) =>
  Math.max(1, Math.floor(cores / solvers));

/** Longer than the pauses within a drag, so that no background job starts on a passing value. */
export const QUIET_MS = 400;

/**
 * With no core to spare, the solvers have the machine to themselves for this long. The default
 * case ends within it, and a longer run does not hold back its verdict.
 */
export const HEAD_START_SECONDS = 2;

/** Pixels × views up to which a job of a few hundred projections starts unasked. */
export const MAX_UNASKED_WORK = 1.5e8;

/** The length of a run up to which a job that repeats it several times starts unasked. */
export const MAX_UNASKED_SECONDS = 5;

/** A loan lasts about as long as the heaviest task of the page, the layout of a plot. */
export const LOAN_MS = 45;

/** Time for a solver of the usual size to end its iteration and read that it should stand aside. */
export const HANDOVER_MS = 10;

/**
 * How long a superseded request may keep the next one waiting. Ending it costs a new worker and
 * all that the old one had set up, so it is worth waiting for any request of the usual size.
 */
export const PATIENCE_MS = 1500;

/**
 * How long the last results stay on screen while a new scan waits for its first iterates. After
 * that its FBP is shown alone.
 */
export const HOLD_MS = 1000;

/** Pixels × views from which one iteration takes longer than starting a new worker. */
export const SLOW_WORK = 1e9;

/** Plots are redrawn at most this often. It is also the pictures' head start after a change. */
export const REDRAW_MS = 150;

/** Up to this size a picture paints whole within a frame or two, and need not queue. */
export const MAX_URGENT_PIXELS = 2 ** 19;

/** How long plots wait for the first iterate, before they load beside it. */
export const FIRST_RESULT_MS = 4000;

/** Filling the offline cache waits this long after the first iterate. */
export const OFFLINE_DELAY_MS = 2500;
