// Makes the bundles in dist/. Names given as arguments build only those.
import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';

const node = { platform: 'node', target: 'node20', format: 'cjs' };
const bundles = {
  extension: { ...node, entry: 'extension/main.ts', external: ['vscode'] },
  server: { ...node, entry: 'server/lsp/main.ts' },
  cli: { ...node, entry: 'server/cli/main.ts', banner: { js: '#!/usr/bin/env node' } },
  indexer: { ...node, entry: 'server/indexing/indexer-main.ts' },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(bundles);
await Promise.all(
  wanted.map((name) => {
    const { entry, ...options } = bundles[name];
    return build({
      absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
      entryPoints: { [name]: entry },
      outdir: 'dist',
      bundle: true,
      logLevel: 'warning',
      ...options,
    });
  }),
);
