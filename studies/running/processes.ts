import { readdirSync, readFileSync } from 'node:fs';

export function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Only Linux has these files, and a process may end at any moment. */
function procFile(pid: number, name: string): string | undefined {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return undefined;
  }
}

/** `startTime` tells a process from a later one with its id, and from its own unreaped remains. */
export function statOf(pid: number): { pid: number; parent: number; session: number; startTime: string } | undefined {
  const stat = procFile(pid, 'stat');
  if (!stat) return undefined;
  const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return {
    pid,
    parent: Number(fields[0]),
    session: Number(fields[2]),
    startTime: state === 'Z' ? 'ended' : fields[18],
  };
}

/** The members of a leader's session, and their descendants. Launchers such as mpirun leave its process group. */
function processTree(leader: number): number[] {
  if (process.platform !== 'linux') return [];
  const all = readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) && statOf(Number(name))) || []);
  const tree = new Set(all.filter(({ session }) => session === leader).map(({ pid }) => pid));
  for (const member of tree) for (const { pid, parent } of all) if (parent === member) tree.add(pid);
  return [...tree];
}

/** The resident memory of a session's leader and all that it has started. Zero where the system does not tell. */
export function processTreeMegabytes(leader: number): number {
  const kilobytes = (pid: number): number => Number(/VmRSS:\s*(\d+)/.exec(procFile(pid, 'status') ?? '')?.[1] ?? 0);
  return processTree(leader).reduce((sum, pid) => sum + kilobytes(pid), 0) / 1024;
}

/** Ends a session's leader and all that it has started. The leader goes last, so it may call this itself. */
export function killProcessTree(leader: number): void {
  const others = processTree(leader).filter((pid) => pid !== leader);
  for (const target of [...others, process.platform === 'win32' ? leader : -leader]) {
    try {
      process.kill(target, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  }
}
