// Records what a release shows, for the upgrade test. Give it a built checkout of that release:
//   npx tsx test/upgrade/record.ts FOLDER
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { filesIn, Sandbox } from '../workspace/sandbox';
import { observe, PROJECT } from './observe';

async function record(release: string) {
  const { version } = JSON.parse(readFileSync(join(release, 'package.json'), 'utf8'));
  const box = new Sandbox(PROJECT);
  box.dist = join(release, 'dist');
  try {
    await box.index();
    const files = filesIn(join(box.cache, 'index-v1', 'segments'));
    const segments = Object.fromEntries(files.map((file) => [basename(file), readFileSync(file, 'base64')]));

    const { Memory } = await import(join(release, 'extension', 'memory.ts'));
    const stored = {};
    const memory = new Memory({ get: (key) => stored[key], update: async (key, value) => (stored[key] = value) });
    ['&str -> Größe', 'Vec<T> -> usize'].forEach((query) => memory.addQuery(query));
    ['str::len', 'app::to_feet', 'str::len'].forEach((path) => memory.addPick(path));
    memory.silence('no-rust-src');

    // The server would index std at low priority.
    await box.cli(['index']);
    const recording = { stored, segments, facts: await observe(box, release) };
    writeFileSync(join(__dirname, `release-${version}.json`), `${JSON.stringify(recording, null, 2)}\n`);
  } finally {
    await box.remove();
  }
}

void record(resolve(process.argv[2]));
