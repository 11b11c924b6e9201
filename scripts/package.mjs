// Makes the .vsix, at the path given as an argument or else in the project's folder.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ensureDependencies } from './setup.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

ensureDependencies();
for (const script of ['scripts/build.mjs', 'scripts/std-snapshot.mjs']) {
  if (spawnSync(process.execPath, [script], { cwd: root, stdio: 'inherit' }).status !== 0) process.exit(1);
}

const { createVSIX } = await import('@vscode/vsce');
await createVSIX({
  cwd: root,
  packagePath: process.argv[2] && resolve(process.argv[2]),
  dependencies: false,
  // The pages and pictures that the README points to are in the package.
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
