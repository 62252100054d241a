import { fork, type ChildProcess } from 'node:child_process';
import { packagePath } from '../../../src/package.js';
import type { Job, Outcome, RunFailure, RunnerSetup } from '../../plan/job.js';
import { processTreeMegabytes, killProcessTree } from '../processes.js';

/** How V8, WebAssembly and the system say that there is no more memory. */
export const OUT_OF_MEMORY = /out of memory|allocation failed|could not allocate|unable to grow|ENOMEM|bad_alloc/i;

const KEPT_CHARACTERS = 16_000;
const MEMORY_CHECK_MS = 500;

export interface RunLimits {
  /** Seconds for one attempt, without the worker's start. */
  timeout?: number;
  /** Megabytes for the worker and the programs that it starts. */
  memory?: number;
}

export interface Assignment {
  job: Job;
  folder: string;
}

/** The driver's handle on one worker. It sends a setup and then jobs; the worker answers each message with one. */
export class WorkerProcess {
  state: 'idle' | 'busy' | 'ended' = 'idle';
  private readonly child: ChildProcess;
  /** Resolves to how the process ended. */
  private readonly ended: Promise<string>;
  private readonly ready: Promise<unknown>;
  private answer?: (outcome: Outcome | undefined) => void;
  private stderr = '';
  /** The limit that the worker was stopped for. */
  private exceeded?: RunFailure;

  constructor(setup: RunnerSetup) {
    // Standard output belongs to --json. The driver's own Node flags, such as a debugger's port, are not inherited.
    // In a session of its own, the worker can be ended with all its programs, and Ctrl-C is not taken for a crash.
    this.child = fork(packagePath('dist/studies/running/workers/worker.js'), [`${process.pid}`], {
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      execArgv: [],
      detached: true,
    });
    this.child.stderr?.on('data', (text) => (this.stderr = `${this.stderr}${text}`.slice(-KEPT_CHARACTERS)));
    this.child.on('message', (outcome: Outcome) => this.answer?.(outcome));
    this.child.on('exit', () => killProcessTree(this.child.pid!));
    this.ended = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(error.message));
      this.child.on('close', (code, signal) => resolve(signal ? `signal ${signal}` : `exit status ${code}`));
    }).finally(() => {
      this.state = 'ended';
      this.answer?.(undefined);
    });
    this.ready = this.ask(setup);
  }

  /** After a crash, or a limit that was passed, the worker has ended. */
  async run(assignment: Assignment, limits: RunLimits): Promise<Outcome> {
    this.state = 'busy';
    if (await this.ready) this.stderr = '';
    const start = performance.now();
    const timers = this.enforce(limits);
    const answer = await this.ask(assignment);
    timers.forEach(clearInterval);
    const unsound = !answer || ('failure' in answer && ['crash', 'memory'].includes(answer.failure.kind));
    if (unsound || this.exceeded) await this.stop();
    else this.state = 'idle';
    // A script may still answer after the solver under it was killed.
    if (answer && !this.exceeded) return answer;
    const failure = this.exceeded ?? this.causeOfDeath(await this.ended);
    return { failure, seconds: Math.round(performance.now() - start) / 1000, remains: { log: this.stderr } };
  }

  async stop(): Promise<void> {
    const { pid, exitCode, signalCode } = this.child;
    if (pid !== undefined && exitCode === null && signalCode === null) killProcessTree(pid);
    await this.ended;
  }

  private enforce({ timeout, memory }: RunLimits): (NodeJS.Timeout | undefined)[] {
    const stopFor = (kind: RunFailure['kind'], reason: string): void => {
      this.exceeded ??= { kind, reason };
      void this.stop();
    };
    const late = (): void => stopFor('timeout', `the run took longer than run.timeout, ${timeout} s`);
    const checkMemory = (): void => {
      if (processTreeMegabytes(this.child.pid!) > memory!)
        stopFor('memory', `the run needed more than run.memory, ${memory} MB`);
    };
    return [
      timeout === undefined ? undefined : afterAwake(1000 * timeout, late),
      memory === undefined ? undefined : setInterval(checkMemory, MEMORY_CHECK_MS),
    ];
  }

  private ask(message: RunnerSetup | Assignment): Promise<Outcome | undefined> {
    return new Promise((resolve) => {
      if (this.state === 'ended') return resolve(undefined);
      this.answer = resolve;
      // A message that cannot be sent means that the worker has died, which `ended` reports.
      this.child.send?.(message, () => {});
    });
  }

  private causeOfDeath(ending: string): RunFailure {
    if (OUT_OF_MEMORY.test(this.stderr)) return { kind: 'memory', reason: 'the run ran out of memory' };
    if (ending === 'signal SIGKILL') return { kind: 'crash', reason: 'the run was killed, perhaps for lack of memory' };
    const lines = this.stderr.split('\n').filter((line) => line.trim() !== '');
    const line = lines.find((each) => /^(\w*error|fatal error)\b/i.test(each)) ?? lines.at(-1);
    return { kind: 'crash', reason: `the worker process died (${ending})${line ? `: ${line.trim()}` : ''}` };
  }
}

const TICK_MS = 100;
/** A longer gap between ticks means that the laptop slept, or that the driver was stopped by Ctrl-Z. */
const LONGEST_GAP_MS = 2000;

/** Calls back once this process has been awake for so long. Stop it with `clearInterval`. */
function afterAwake(milliseconds: number, callback: () => void): NodeJS.Timeout {
  let [awake, last] = [0, performance.now()];
  const timer = setInterval(
    () => {
      const gap = performance.now() - last;
      last += gap;
      if (gap <= LONGEST_GAP_MS) awake += gap;
      if (awake < milliseconds) return;
      clearInterval(timer);
      callback();
    },
    Math.min(TICK_MS, milliseconds),
  );
  return timer;
}
