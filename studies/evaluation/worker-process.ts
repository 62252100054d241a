import { fork, type ChildProcess } from 'node:child_process';
import { mayPassNextTime, type Job, type Outcome, type RunFailure, type RunnerSetup } from '../models/runner.js';
import { packagePath } from '../package.js';

const KEPT_CHARACTERS = 4000;

/** The driver's handle on one worker. It sends a setup and then jobs; the worker answers each message with one. */
export class WorkerProcess {
  state: 'idle' | 'busy' | 'ended' = 'idle';
  private readonly child: ChildProcess;
  /** Resolves to how the process ended. */
  private readonly ended: Promise<string>;
  private readonly ready: Promise<unknown>;
  private answer?: (outcome: Outcome | undefined) => void;
  private lastWords = '';

  constructor(setup: RunnerSetup) {
    // Standard output belongs to --json. The driver's own Node flags, such as a debugger's port, are not inherited.
    this.child = fork(packagePath('dist/studies/evaluation/worker.js'), [`${process.pid}`], {
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      execArgv: [],
    });
    this.child.stderr?.on('data', (text) => (this.lastWords = `${this.lastWords}${text}`.slice(-KEPT_CHARACTERS)));
    this.child.on('message', (outcome: Outcome) => this.answer?.(outcome));
    this.ended = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(error.message));
      this.child.on('close', (code, signal) => resolve(signal ? `signal ${signal}` : `exit status ${code}`));
    }).finally(() => {
      this.state = 'ended';
      this.answer?.(undefined);
    });
    this.ready = this.ask(setup);
  }

  /** The time limit, in seconds, leaves out the worker's start. After a time-out or a crash the worker has ended. */
  async run(job: Job, timeout?: number): Promise<Outcome> {
    this.state = 'busy';
    await this.ready;
    const start = performance.now();
    let late = false;
    const giveUp = (): void => {
      late = true;
      void this.stop();
    };
    const timer = timeout === undefined ? undefined : setTimeout(giveUp, 1000 * timeout);
    const answer = await this.ask(job);
    clearTimeout(timer);
    if (answer && !late && !mayPassNextTime(answer)) this.state = 'idle';
    else await this.stop();
    if (answer) return answer;
    const failure: RunFailure = late
      ? { kind: 'timeout', reason: `the run took longer than run.timeout, ${timeout} s` }
      : { kind: 'crash', reason: `the worker process died (${await this.ended})${this.complaint()}` };
    return { failure, seconds: Math.round(performance.now() - start) / 1000 };
  }

  async stop(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
  }

  private ask(message: RunnerSetup | Job): Promise<Outcome | undefined> {
    return new Promise((resolve) => {
      if (this.state === 'ended') return resolve(undefined);
      this.answer = resolve;
      // A message that cannot be sent means that the worker has died, which `ended` reports.
      this.child.send?.(message, () => {});
    });
  }

  private complaint(): string {
    const lines = this.lastWords.split('\n').filter((line) => line.trim() !== '');
    const line = lines.find((each) => /^(\w*error|fatal error)\b/i.test(each)) ?? lines.at(-1);
    return line ? `: ${line.trim()}` : '';
  }
}
