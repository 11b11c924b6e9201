import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** In bytes, from Linux's account of a process; NaN elsewhere. `VmHWM` is the peak and `VmRSS` the present size. */
export function memoryOf(pid: number | undefined, field: 'VmHWM' | 'VmRSS'): number {
  const file = `/proc/${pid}/status`;
  return existsSync(file)
    ? 1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(file, 'utf8'))?.[1])
    : NaN;
}

/** How many of a process's children are indexers, which give their memory back by ending. NaN except on Linux. */
export function indexerCount(pid: number | undefined): number {
  if (!existsSync(`/proc/${pid}`)) return NaN;
  const isOwnIndexer = (other: string): boolean => {
    try {
      const isChild = readFileSync(`/proc/${other}/status`, 'utf8').includes(`PPid:\t${pid}\n`);
      return isChild && readFileSync(`/proc/${other}/cmdline`, 'utf8').includes('indexer.js');
    } catch {
      return false; // It has ended meanwhile.
    }
  };
  return readdirSync('/proc').filter((name) => /^\d+$/.test(name) && isOwnIndexer(name)).length;
}
