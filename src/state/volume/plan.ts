/** Keeps the radiograph and the estimate of the chosen volume up to date. */
import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';
import type { Estimate, Offer } from '../../live/volume/estimate.ts';
import type { Outline } from '../../live/volume/outline.ts';
import type { ScanOptions } from '../../scan/options.ts';
import { editScanOptions, same, useExperiment } from '../experiment.ts';
import { heldFiles, useFiles } from '../files.ts';
import { usePreferences } from '../preferences.ts';
import { useResults } from '../results.ts';
import { latestOnly } from '../scheduler/latest.ts';
import { QUIET_MS } from '../scheduler/policy.ts';
import { Cancelled } from '../workers/client.ts';
import { volumeWorker } from '../workers/spawn.ts';
import { browser, currentOrder, measurementIn, onOtherScan, useChoice } from './choice.ts';
import { hasRows } from './hasRows.ts';

interface Plan {
  /** With the options that it is of. After a change it stays until the next one comes. */
  outline?: Outline & { options: ScanOptions };
  /** These three are absent unless they answer the choice as it now stands. */
  estimate?: Estimate;
  offers?: Offer[];
  failure?: string;
}

export const usePlan = create<Plan>(() => ({}));

let worker = volumeWorker();
/** Opening a large scan is worth waiting for, so only other files end the worker. */
const enqueue = latestOnly(() => {});
let asked: ReturnType<typeof question>;
let timer: ReturnType<typeof setTimeout> | undefined;

/** No weight changes the cost, so a slider of λ asks nothing anew. */
function question() {
  const order = hasRows(useResults.getState()) ? currentOrder() : undefined;
  if (!order) return undefined;
  const { lambda: _, ridge: _r, epsilon: _e, ...settings } = order.settings;
  return { ...order, settings, browser: browser() };
}

function openWorker() {
  const files = measurementIn(useExperiment.getState().source)?.files ?? [];
  // If it fails, so does the next call, which says why.
  if (!worker.alive) worker.call('open', heldFiles(files)).catch(() => {});
  return worker;
}

/** Gives away the worker, with what it has read. */
export function releaseWorker() {
  const released = openWorker();
  worker = volumeWorker();
  return released;
}

async function answer(): Promise<void> {
  const request = asked;
  if (!request) return;
  const tell = (known: Plan) => void (request === asked && usePlan.setState(known));
  const { options } = request;
  try {
    if (!same(usePlan.getState().outline?.options, options))
      usePlan.setState({ outline: { ...(await openWorker().call('outline', options)), options } });
    if (request !== asked) return;
    tell({ offers: await openWorker().call('offers', request, (estimate) => tell({ estimate })) });
  } catch (error) {
    if (!(error instanceof Cancelled)) tell({ failure: messageOf(error) });
  }
}

function review(): void {
  const now = question();
  if (same(now, asked)) return;
  asked = now;
  usePlan.setState({ estimate: undefined, offers: undefined, failure: undefined });
  clearTimeout(timer);
  timer = setTimeout(() => enqueue(answer), QUIET_MS);
}

function forget(): void {
  worker.stop();
  asked = undefined;
  usePlan.setState({}, true);
  review();
}

export function takeOffer({ options, region }: Offer): void {
  if (options) editScanOptions(options);
  if (region) useChoice.setState({ region });
}

onOtherScan(forget);
useFiles.subscribe(forget);
for (const store of [useExperiment, useChoice, useResults, usePreferences]) store.subscribe(review);
review();
