// Each driver puts down a lock of its own and then looks for others, so two can never both win, and a dead one's
// lock can be removed without a race.
import { randomUUID } from 'node:crypto';
import { readdirSync, rmSync, statSync, utimes } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { RunError } from '../../../src/errors.js';
import { readJson, writeJson } from '../../../src/files.js';
import { processExists, statOf } from '../processes.js';

const LOCK_NAME = /^lock-[\da-f-]{36}\.json$/;
const HEARTBEAT_MS = 5000;
/** A process on another machine counts as dead when its lock has not been touched for this long. */
const SILENCE_MS = 60_000;

interface LockHolder {
  pid: number;
  host: string;
  birth?: string;
}

function lockFiles(directory: string): string[] {
  return readdirSync(directory)
    .filter((name) => LOCK_NAME.test(name))
    .map((name) => join(directory, name));
}

function livingHolder(file: string): LockHolder | undefined {
  const lock = readJson<LockHolder>(file);
  if (!lock) return undefined;
  const beating = Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) < SILENCE_MS;
  if (lock.host !== hostname()) return beating ? lock : undefined;
  const sameProcess = lock.birth === undefined ? beating : lock.birth === statOf(lock.pid)?.startTime;
  return sameProcess && processExists(lock.pid) ? lock : undefined;
}

/** The driver that is working in a folder, if one is. */
export function lockHolder(directory: string): LockHolder | undefined {
  return lockFiles(directory).map(livingHolder).find(Boolean);
}

/** Gives the function that unlocks the folder. Throws a `RunError` if a living driver holds it. */
export function lockFolder(directory: string): () => void {
  const own = join(directory, `lock-${randomUUID()}.json`);
  writeJson(own, { pid: process.pid, host: hostname(), birth: statOf(process.pid)?.startTime } satisfies LockHolder);
  for (const file of lockFiles(directory).filter((each) => each !== own)) {
    const holder = livingHolder(file);
    rmSync(holder ? own : file, { force: true });
    if (holder) {
      const dead = holder.host === hostname() ? '' : '. If it has died, its lock ends within a minute';
      const advice = `wait for it, end it, or choose another folder with --out${dead}`;
      throw new RunError(`${directory}: process ${holder.pid} on ${holder.host} is running a study here; ${advice}`);
    }
  }
  const heartbeat = setInterval(() => utimes(own, new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(own, { force: true });
  };
}
