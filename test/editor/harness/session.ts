// Editors with the packaged extension installed, each on its own copy of the fixture crates.
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { copyStd, packageExtension } from '../../workspace/shared-cache';
import { launch, type Launch } from './launch';
import { INDEXING_PATIENCE_MS } from './wait';
import { Workbench } from './workbench';

const root = resolve(__dirname, '../../..');
// Short, since the editor's sockets go in it, and a socket's path has little room.
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'rts-')));
/** Segments are keyed by all that decides them, so one cache serves all editors. */
const cache = join(scratch, 'cache');

let vsix = process.env.RUST_TYPE_SEARCH_TEST_VSIX;
let shared: Promise<Workbench> | undefined;

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

after(async () => {
  await (await shared?.catch(() => undefined))?.close();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
});

export const packagedExtension = () => (vsix ??= packageExtension(scratch));

type Setup = (folder: string) => Partial<Launch>;

/** An editor for one suite. `setup` is given the folder that holds the crates. */
export function useOwnEditor(setup: Setup) {
  let editor: Workbench;
  before(async function () {
    this.timeout(2 * INDEXING_PATIENCE_MS);
    editor = await open(setup);
  });
  photographFailures(() => editor);
  after(() => editor?.close());
  return () => editor;
}

/** The editor that most suites share: on the `shop` crate, indexed, with src/lib.rs open and nothing else. */
export function useSharedEditor(use: (editor: Workbench) => void) {
  let editor: Workbench;
  before(async function () {
    this.timeout(2 * INDEXING_PATIENCE_MS);
    editor = await (shared ??= openShared());
    use(editor);
  });
  beforeEach(() => editor.reset());
  photographFailures(() => editor);
}

async function openShared() {
  const editor = await open(() => ({}));
  await editor.waitUntilIndexed().catch((error) => editor.close().then(() => Promise.reject(error)));
  return editor;
}

async function open(setup: Setup) {
  if (!existsSync(cache)) copyStd(cache);
  const home = mkdtempSync(join(scratch, 'e'));
  const folder = join(home, 'crates é');
  cpSync(join(root, 'test/workspaces/editor'), folder, { recursive: true });
  const options = { home, open: join(folder, 'shop'), vsix: packagedExtension(), ...setup(folder) };
  const window = await launch({ ...options, env: { RUST_TYPE_SEARCH_CACHE: cache, ...options.env } });
  const editor = new Workbench(window, home, folder);
  await editor.page.locator('.monaco-workbench .statusbar').waitFor({ timeout: INDEXING_PATIENCE_MS });
  return editor;
}

/** Keeps a picture of the window, if RUST_TYPE_SEARCH_TEST_PICTURES names a folder for it. */
export async function photograph({ page }: Workbench, name: string) {
  const folder = process.env.RUST_TYPE_SEARCH_TEST_PICTURES;
  if (folder) await page.screenshot({ path: join(folder, `${name.replace(/\W+/g, '-')}.png`) });
}

function photographFailures(editor: () => Workbench) {
  afterEach(async function () {
    if (this.currentTest?.state !== 'failed') return;
    const folder = join(root, '.vscode-test', 'failures');
    mkdirSync(folder, { recursive: true });
    const path = join(folder, `${this.currentTest.title.replace(/\W+/g, '-').slice(0, 60)}.png`);
    await editor().page.screenshot({ path });
    console.log(`      The screen is in ${path}`);
  });
}
