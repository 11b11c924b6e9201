// Makes the bundles in dist/. Names given as arguments build only those; --sourcemap is for debugging.
import { build } from 'esbuild';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const root = fileURLToPath(new URL('..', import.meta.url));
// The parser's ES module uses `import.meta`, which a CommonJS bundle lacks.
const alias = { 'web-tree-sitter': './node_modules/web-tree-sitter/web-tree-sitter.cjs' };
const node = { platform: 'node', target: 'node20', format: 'cjs', alias };
/** The Rust parser and its grammar, by their names in dist/. */
const WASM = {
  'tree-sitter.wasm': 'node_modules/web-tree-sitter/web-tree-sitter.wasm',
  'tree-sitter-rust.wasm': 'node_modules/tree-sitter-rust/tree-sitter-rust.wasm',
};
const browser = {
  outdir: 'dist/media',
  target: 'es2022',
  minify: true,
  loader: { '.ttf': 'copy' },
  assetNames: '[name]',
};
const bundles = {
  extension: { ...node, entry: 'extension/main.ts', external: ['vscode'] },
  server: { ...node, entry: 'server/lsp/main.ts' },
  cli: { ...node, entry: 'server/cli/main.ts', banner: { js: '#!/usr/bin/env node' } },
  mcp: { ...node, entry: 'server/mcp/server.ts' },
  indexer: { ...node, entry: 'server/workspace/indexer-main.ts' },
  panel: { ...browser, entry: 'media/panel.ts' },
  styles: { ...browser, entry: 'media/styles.css', target: 'chrome120' },
};

const { values, positionals } = parseArgs({ options: { sourcemap: { type: 'boolean' } }, allowPositionals: true });
const results = await Promise.all(
  (positionals.length > 0 ? positionals : Object.keys(bundles)).map((name) => {
    const { entry, ...options } = bundles[name];
    return build({
      absWorkingDir: root,
      entryPoints: { [name]: entry },
      outdir: 'dist',
      bundle: true,
      metafile: true,
      sourcemap: values.sourcemap ?? false,
      logLevel: 'warning',
      ...options,
    });
  }),
);
for (const [name, file] of Object.entries(WASM)) copyFileSync(join(root, file), join(root, 'dist', name));
if (positionals.length === 0)
  writeLicences([...results.flatMap(({ metafile }) => Object.keys(metafile.inputs)), ...Object.values(WASM)]);

/** The bundles hold other people's code, whose licences must travel with it. */
function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (file) => readFileSync(join(root, folder, file), 'utf8').trim();
    const { name, version, license } = JSON.parse(read('package.json'));
    const texts = readdirSync(join(root, folder)).filter((file) => /^licen[cs]e/i.test(file));
    return [`===== ${name} ${version} (${license}) =====`, ...texts.map(read)].join('\n\n');
  });
  writeFileSync(join(root, 'dist/THIRD-PARTY-LICENSES.txt'), `${notices.join('\n\n')}\n`);
}
