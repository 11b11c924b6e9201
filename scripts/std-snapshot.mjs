// Writes dist/std: the index of std that is searched until the user's own is built, or where it cannot be.
// The bundles must have been built.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { require as requireTypeScript } from 'tsx/cjs/api';
import { ensureRustSource } from './setup.mjs';

const load = (module) => requireTypeScript(`../server/workspace/${module}.ts`, import.meta.url);
const { SearchIndex } = load('search-index');
const { DEFAULT_SETTINGS } = load('settings');
const { SNAPSHOT_MANIFEST } = load('std-source');

const distFolder = resolve(process.argv[2] ?? fileURLToPath(new URL('../dist', import.meta.url)));
const folder = join(distFolder, 'std');
rmSync(folder, { recursive: true, force: true });

ensureRustSource();
const index = new SearchIndex({ distFolder, log: console.error, onChange() {} });
const sources = { std: true, folders: [], below: 'never', trusted: true, settings: DEFAULT_SETTINGS };
await index.update(sources, 'changed', new AbortController().signal);
const { std, problems } = index.status();
if (!std) {
  console.error(`No snapshot of std could be made. ${problems.map(({ message }) => message).join(' ')}`);
  process.exit(1);
}

mkdirSync(folder);
for (const [name, file] of index.stdSegmentFiles()) copyFileSync(file, join(folder, `${name}.segment`));
writeFileSync(join(folder, SNAPSHOT_MANIFEST), `${JSON.stringify({ version: std.version })}\n`);

const ownLicence = readFileSync(new URL('../LICENSE', import.meta.url), 'utf8');
const notice = `The .segment files in this folder hold the signatures and documentation of the standard library of
Rust ${std.version}. Rust is offered under the MIT License or the Apache License, Version 2.0, and is
used here under the first.

Copyright (c) The Rust Project Contributors

${ownLicence.slice(ownLicence.indexOf('Permission is hereby granted'))}`;
writeFileSync(join(folder, 'LICENSE-RUST.txt'), notice);
console.error(`Wrote the snapshot of std ${std.version} to ${folder}`);
