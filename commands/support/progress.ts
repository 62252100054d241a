import { Presets, SingleBar, type Options } from 'cli-progress';
import { progressInWords, type StudyProgress } from '../../studies/running/progress.js';

const LINE_INTERVAL_MS = { first: 5000, longest: 60_000 };

/** With `linewrap`, the bar is cut to the terminal's width and leaves it no mode to undo after Ctrl-C. */
const barOf = (options: Options): SingleBar =>
  new SingleBar({ barsize: 24, clearOnComplete: true, linewrap: true, ...options }, Presets.shades_classic);

/** A bar on a terminal. In a log, plain lines that come less often as the study goes on. */
export class ProgressDisplay {
  readonly told = new Set<string>();
  private bar?: SingleBar;
  private interval = LINE_INTERVAL_MS.first;
  private lastLine = performance.now();

  readonly show = (progress: StudyProgress): void => {
    if (process.stderr.isTTY) return this.draw(progress);
    if (performance.now() - this.lastLine < this.interval) return;
    process.stderr.write(`${progressInWords(progress)}\n`);
    this.lastLine = performance.now();
    this.interval = Math.min(1.5 * this.interval, LINE_INTERVAL_MS.longest);
  };

  readonly tell = (message: string): void => {
    this.close();
    this.told.add(message);
    process.stderr.write(`warning: ${message}\n`);
  };

  close(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  private draw(progress: StudyProgress): void {
    const payload = { words: progressInWords(progress) };
    if (!this.bar) {
      this.bar = barOf({ format: '{bar} {words}' });
      this.bar.start(progress.expected, progress.done, payload);
    }
    this.bar.setTotal(progress.expected);
    this.bar.update(progress.done, payload);
  }
}

/** Runs the task under a progress bar on the terminal. */
export async function withProgressBar<Result>(
  task: (onProgress: (fraction: number) => void) => Promise<Result>,
): Promise<Result> {
  const bar = barOf({ format: '{bar} {percentage} %, {eta_formatted} left', etaBuffer: 40 });
  bar.start(1, 0);
  try {
    return await task((fraction) => bar.update(fraction));
  } finally {
    bar.stop();
  }
}
