// Threads meet here, by counting their arrivals and waiting for the last.
import { addressOf } from './structs';

/** About 50 microseconds. Threads that have cores of their own meet sooner than a sleep would end. */
const SPINS: i32 = 50000;

@unmanaged
export class Barrier {
  private round: i32;
  private arrived: i32;
  private sleepers: i32;
  threads: i32;

  /** Returns when all threads have called it. */
  meet(): void {
    if (this.threads === 1) return;
    const round = addressOf(this) + offsetof<Barrier>('round');
    const arrived = addressOf(this) + offsetof<Barrier>('arrived');
    const sleepers = addressOf(this) + offsetof<Barrier>('sleepers');
    const current = atomic.load<i32>(round);
    if (atomic.add<i32>(arrived, 1) === this.threads - 1) {
      atomic.store<i32>(arrived, 0);
      atomic.add<i32>(round, 1);
      if (atomic.load<i32>(sleepers) > 0) atomic.notify(round, this.threads);
      return;
    }
    for (let spin = 0; spin < SPINS; spin++) if (atomic.load<i32>(round) !== current) return;
    atomic.add<i32>(sleepers, 1);
    while (atomic.load<i32>(round) === current) atomic.wait<i32>(round, current, -1);
    atomic.sub<i32>(sleepers, 1);
  }
}
