import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compilingTasks } from '../../scripts/usage/check-tasks';
import { mineTasks } from '../../scripts/usage/mine-tasks';
import { treeOf } from './tree';

const CODE = `
use std::{fs::read as slurp, path::{Path, PathBuf}};
pub struct Own { name: String }
fn limit() -> usize { 1 }
pub fn sibling(path: &Path) -> Option<PathBuf> { let found = path.parent()?
    .join("naïve 🦀"); Some(found).filter(|_| { true }) }
pub fn field(own: &Own) -> f64 { own.name.len() as f64 }
pub fn start(text: &str) -> &str { &text[..limit()] }
pub fn place(names: &[String], wanted: &String) -> Option<usize> { names.iter().position(|name| name == wanted) }
pub fn test(text: &str) -> bool { text.is_empty() }
pub fn sum(a: u8, b: u8) -> u8 { a + b }
pub fn own_type(own: Option<Own>) -> Own { own.unwrap() }
pub fn renamed(path: &Path) { slurp(path).ok(); }`;

describe('tasks for fitting', () => {
  it("are whole chains over std's types that compile alone", () => {
    const folder = mkdtempSync(join(tmpdir(), 'rts-tasks-'));
    const tasks = mineTasks(treeOf(folder, CODE), 'app');
    rmSync(folder, { recursive: true });
    assert.ok(tasks.some(({ code }) => code === 'slurp(a0).ok()'));
    const lines = [...compilingTasks(tasks)].map(
      ({ inputs, output, code }) => `${inputs.join(', ')} -> ${output}: ${code}`,
    );
    assert.deepEqual(lines.sort(), [
      '&Path, &str -> PathBuf: a0.parent()?.join(a1)',
      '&[String], &String -> Option<usize>: a0.iter().position(|name| name == a1)',
      '&str, usize -> &str: &a0[..a1]',
      'String -> f64: a0.len() as f64',
    ]);
  });
});
