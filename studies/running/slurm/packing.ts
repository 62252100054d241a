import { secondsOf, type SlurmSettings } from '../../plan/run-settings.js';

/** Starting a task costs about a second, and a busy scheduler far more. */
const TASK_SECONDS = { least: 5, most: 60 };
/** How many tasks a cluster is taken to run at once, where the plan has no throttle. */
const USUAL_WIDTH = 100;
const QUICKEST_RUN_SECONDS = 0.005;

/** How many runs go into one task: enough to be worth a task, and few enough to keep the cluster's width in use. */
export function packSize(
  runSeconds: number,
  runs: number,
  { pack, time, throttle = USUAL_WIDTH }: SlurmSettings,
): number {
  if (pack !== undefined) return pack;
  const fitting = (seconds: number): number => Math.floor(seconds / Math.max(runSeconds, QUICKEST_RUN_SECONDS));
  const most = Math.min(TASK_SECONDS.most, time === undefined ? Infinity : secondsOf(time) / 2);
  return Math.max(1, Math.min(fitting(most), Math.max(fitting(TASK_SECONDS.least), Math.ceil(runs / throttle))));
}

/** A run that has gone on for this long gets a task to itself, however it ends. */
export const LONG_RUN_SECONDS = TASK_SECONDS.most / 2;

/** Deals the items into packs of at most `size`, as evenly as they go. */
export function packsOf<Item>(items: readonly Item[], size: number): Item[][] {
  const count = Math.ceil(items.length / size);
  const edge = (pack: number): number => Math.ceil((pack * items.length) / count);
  return Array.from({ length: count }, (_, pack) => items.slice(edge(pack), edge(pack + 1)));
}

/**
 * The next array's size and throttle. Slurm throttles each array alone, so they share the plan's throttle, and a new
 * one takes as much of the work as it gets of that.
 */
export function nextArray(tasks: number, inUse: number, throttle?: number): { size: number; throttle?: number } {
  if (throttle === undefined) return { size: tasks };
  const free = throttle - inUse;
  if (free < Math.min(tasks, throttle / 2)) return { size: 0 };
  return { size: Math.min(tasks, Math.max(free, Math.ceil((tasks * free) / throttle))), throttle: free };
}
