/** Shares the cores between the solvers, the page's own thread and the background jobs. */
import { coreIsSpare, HANDOVER_MS, HEAD_START_SECONDS, LOAN_MS, QUIET_MS } from './policy.ts';

/** Work that nobody asked for. The scheduler decides when it runs, and ends it. */
export interface BackgroundJob<Input, Worker> {
  /** What it would work on now, if anything. Once `run` or `failed` is through, not that again. */
  needs(): Input | undefined;
  /** False for a timing: it waits until the solvers rest, and starts over if they resume. */
  besideSolvers: boolean;
  /** Whether work under way is of no more use. */
  outdated?(input: Input): boolean;
  /** Must settle when the worker is stopped. */
  run(input: Input, worker: Worker): Promise<void>;
  failed(error: unknown, input: Input): void;
}

export interface Machine<Worker> {
  cores: number;
  /** For the background jobs. It is stopped to end one, and to free its memory after the last. */
  worker: Worker;
  /** Seconds that the youngest solver at work has iterated for; undefined when none is at work. */
  solvingFor(): number | undefined;
  /** Whether the user is waiting for a scan to be read. */
  reading(): boolean;
  restSolvers(ms: number): void;
}

export function createScheduler<Worker extends { stop(): void }>(machine: Machine<Worker>) {
  type Job = BackgroundJob<unknown, Worker>;
  const jobs: Job[] = [];
  let active: { job: Job; input: unknown; ended: boolean } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let controlsRest = true;
  let claims = 0;
  const userWaits = () => claims > 0 || machine.reading();

  function mayStart({ besideSolvers }: Job): boolean {
    if (userWaits()) return false;
    const seconds = machine.solvingFor();
    if (seconds === undefined) return true;
    return besideSolvers && (coreIsSpare(machine.cores) || seconds >= HEAD_START_SECONDS);
  }

  function next(): typeof active {
    for (const job of controlsRest ? jobs.filter(mayStart) : []) {
      const input = job.needs();
      if (input !== undefined) return { job, input, ended: false };
    }
    return undefined;
  }

  async function work(): Promise<void> {
    timer = undefined;
    controlsRest = true;
    if (active) return;
    while ((active = next())) {
      try {
        await active.job.run(active.input, machine.worker);
      } catch (error) {
        if (!active.ended) active.job.failed(error, active.input);
      }
    }
    machine.worker.stop();
  }

  /** Call when anything changes that a job or the machine reads. */
  function review(): void {
    timer ??= setTimeout(work, QUIET_MS);
    if (!active || active.ended) return;
    const { job, input } = active;
    active.ended = userWaits() || job.outdated?.(input) || (!job.besideSolvers && !mayStart(job));
    if (active.ended) machine.worker.stop();
  }

  return {
    /** Of the jobs that may start, the one that was added first does. */
    add<Input>(job: BackgroundJob<Input, Worker>): void {
      jobs.push(job);
    },
    review,
    /** Call when the user moves a control: no job starts until they have all rested. */
    postpone(): void {
      clearTimeout(timer);
      timer = undefined;
      controlsRest = false;
      review();
    },
    /** Runs a task that wants every core. Background jobs end, and start again after it. */
    async claimCores<T>(task: () => Promise<T>): Promise<T> {
      claims++;
      review();
      try {
        return await task();
      } finally {
        claims--;
        review();
      }
    },
    /**
     * With a solver on every core, the page's own thread gets half a core and its tasks take twice
     * as long. Before a heavy one, this has the solvers stand aside; it resolves once they have.
     */
    async borrowCore(): Promise<void> {
      if (coreIsSpare(machine.cores) || machine.solvingFor() === undefined) return;
      machine.restSolvers(LOAN_MS);
      await new Promise((resolve) => setTimeout(resolve, HANDOVER_MS));
    },
  };
}
