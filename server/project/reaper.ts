// Ends our child processes, and theirs, however this process ends.
//
// On POSIX each child leads a process group. A killed parent cannot signal those, so while there are any,
// a small process holds the other end of a pipe from us and kills the groups when it closes.
// On Windows, Node and cargo each put their children in a job object, which dies with its owner.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { join } from 'node:path';

export const USES_PROCESS_GROUPS = process.platform !== 'win32';

const REAPER = `
const groups = new Set();
require('readline').createInterface({ input: process.stdin })
  .on('line', (line) => line[0] === '+' ? groups.add(line.slice(1)) : groups.delete(line.slice(1)))
  .on('close', () => groups.forEach((group) => { try { process.kill(-group, 'SIGKILL'); } catch {} }));`;
const TASKKILL = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
const IDLE_MILLIS = 3000;

const living = new Set<ChildProcess>();
let reaper: ChildProcess | undefined;
let idleTimer: NodeJS.Timeout | undefined;

process.on('exit', () => living.forEach(killTree));

export function isAlive(child: ChildProcess): boolean {
  return child.exitCode === null && child.signalCode === null;
}

export function killTree(child: ChildProcess): void {
  const { pid } = child;
  // A group outlives its leader, but Windows soon gives an ended process's id to another.
  if (!pid || (!USES_PROCESS_GROUPS && !isAlive(child))) return;
  try {
    if (USES_PROCESS_GROUPS) process.kill(-pid, 'SIGKILL');
    else execFileSync(TASKKILL, ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true });
  } catch {
    // It has ended already, or taskkill is not allowed. Cargo's own children end with it.
    if (!USES_PROCESS_GROUPS) child.kill();
  }
}

/** Starts a child through `start`, and sees to it that the child does not outlive this process. */
export function supervised<Child extends ChildProcess>(start: () => Child): Child {
  if (!USES_PROCESS_GROUPS) return start();
  clearTimeout(idleTimer);
  reaper ??= startReaper();
  const child = start();
  living.add(child);
  if (child.pid) reaper.stdin?.write(`+${child.pid}\n`);
  child.once('close', () => {
    living.delete(child);
    reaper?.stdin?.write(`-${child.pid}\n`);
    if (living.size === 0) idleTimer = setTimeout(stopReaper, IDLE_MILLIS).unref();
  });
  return child;
}

function startReaper(): ChildProcess {
  const child = spawn(process.execPath, ['-e', REAPER], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  // Without a reaper, an orderly exit still ends the children.
  child.on('error', () => {}).unref();
  (child.stdin as Socket).on('error', () => {}).unref();
  return child;
}

function stopReaper(): void {
  reaper?.stdin?.end();
  reaper = undefined;
}
