// A model that misbehaves on request. Its inputs are a behaviour and a number; it echoes the number.
import { Buffer } from 'node:buffer';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { RunError } from '#dist/src/errors.js';

export const BEHAVIOUR = { answer: 0, hang: 1, die: 2, dieOnce: 3, diverge: 4, throw: 5, gorge: 6, overask: 7 };

export const createRunner =
  ({ folder }) =>
  async ({ inputs: [behaviour, value] }) => {
    const marker = join(folder, `${value}.pid`);
    const triedBefore = existsSync(marker);
    writeFileSync(marker, `${process.pid}`);
    while (behaviour === BEHAVIOUR.hang);
    if (behaviour === BEHAVIOUR.die || (behaviour === BEHAVIOUR.dieOnce && !triedBefore)) process.exit(7);
    if (behaviour === BEHAVIOUR.diverge) throw new RunError(triedBefore ? 'It was tried twice.' : 'It diverged.');
    if (behaviour === BEHAVIOUR.throw) throw new TypeError('a bug');
    for (const kept = []; behaviour === BEHAVIOUR.gorge; await setTimeout(20)) {
      if (kept.length < 40) kept.push(Buffer.alloc(1e7, 1));
    }
    if (behaviour === BEHAVIOUR.overask) new ArrayBuffer(2 ** 50);
    return { outputs: { value, pid: process.pid }, warnings: [] };
  };
