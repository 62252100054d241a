const TICK_MS = 100;
/** A longer gap between ticks means that the laptop slept, or that the driver was stopped by Ctrl-Z. */
const LONGEST_GAP_MS = 2000;

/** Calls back once this process has been awake for so long. Stop it with `clearInterval`. */
export function afterAwake(milliseconds: number, callback: () => void): NodeJS.Timeout {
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
