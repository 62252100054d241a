// A thread of each worker. A solver never yields, so only another thread can notice that the driver was killed.
import { workerData as driver } from 'node:worker_threads';
import { killProcessTree, processExists } from '../processes.js';

setInterval(() => {
  // An orphan gets a new parent at once, except on Windows.
  if (process.ppid !== driver || !processExists(driver)) killProcessTree(process.pid);
}, 250);
