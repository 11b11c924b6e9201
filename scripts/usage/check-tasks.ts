// Keeps the tasks that compile alone, with nothing in scope but std.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Task } from './mine-tasks';

/** What authors usually have imported. */
const IMPORTS = `use std::{borrow::*, cell::*, collections::*, ffi::*, path::*, rc::*, time::*, net::*, num::*};
use std::{cmp, env, fs, io, iter, mem, process, str, thread, cmp::{max, min, Ordering}, fs::{File, OpenOptions}};
use std::{io::{prelude::*, BufReader, BufWriter, Cursor}, ops::Deref, process::{Command, ExitCode, Stdio}};
use std::{str::FromStr, sync::{Arc, Mutex, RwLock, atomic::{AtomicBool, AtomicU64, AtomicUsize}}};`.replaceAll(
  '\n',
  ' ',
);

export function compilingTasks(tasks: Task[]): Set<Task> {
  const inResult = compiling(tasks, 'Result<(), Box<dyn std::error::Error>>');
  const mayNeedOption = tasks.filter((task) => !inResult.has(task) && task.code.includes('?'));
  return new Set([...inResult, ...compiling(mayNeedOption, 'Option<()>')]);
}

function compiling(tasks: Task[], returnType: string): Set<Task> {
  if (!tasks.length) return new Set();
  const folder = mkdtempSync(join(tmpdir(), 'usage-tasks-'));
  try {
    // One kind of error can hide the next, so this goes on until the rest compile.
    for (let left = tasks; ;) {
      const lines = left.map((task, at) => asFunction(task, `task${at}`, returnType));
      writeFileSync(join(folder, 'tasks.rs'), [...lines, IMPORTS].join('\n'));
      const flags = [
        '--edition=2021',
        '--crate-type=lib',
        '--emit=metadata',
        '--cap-lints=allow',
        '--error-format=short',
      ];
      const { status, stderr, error } = spawnSync('rustc', ['tasks.rs', ...flags], {
        cwd: folder,
        encoding: 'utf8',
        maxBuffer: 1 << 28,
      });
      if (error) throw error;
      if (status === 0) return new Set(left);
      const failed = new Set(
        Array.from(stderr.matchAll(/^tasks\.rs:(\d+):\d+: error/gm), ([, line]) => left[Number(line) - 1]),
      );
      if (!left.some((task) => failed.has(task))) throw new Error(`rustc failed, and names no task:\n${stderr}`);
      left = left.filter((task) => !failed.has(task));
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** On one line, so that an error's line number tells which task failed. */
function asFunction({ inputs, output, code }: Task, name: string, returnType: string): string {
  const parameters = inputs.map((type, at) => `mut a${at}: ${type.replaceAll('&', "&'a ")}`).join(', ');
  return `fn ${name}<'a>(${parameters}) -> ${returnType} { let value: ${output} = ${code}; drop(value); loop {} }`;
}
