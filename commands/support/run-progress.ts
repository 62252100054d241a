import { Presets, SingleBar } from 'cli-progress';

/** Runs the task under a progress bar on the terminal. */
export async function withProgressBar<Result>(
  task: (onProgress: (fraction: number) => void) => Promise<Result>,
): Promise<Result> {
  const options = {
    format: '{bar} {percentage} %, {eta_formatted} left',
    barsize: 24,
    clearOnComplete: true,
    linewrap: true,
  };
  const bar = new SingleBar({ ...options, etaBuffer: 40 }, Presets.shades_classic);
  bar.start(1, 0);
  try {
    return await task((fraction) => bar.update(fraction));
  } finally {
    bar.stop();
  }
}
