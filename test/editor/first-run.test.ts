import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { useOwnEditor } from './harness/session';
import { eventually, INDEXING_PATIENCE_MS } from './harness/wait';

describe('the first run, on a machine without Rust', function () {
  this.timeout(INDEXING_PATIENCE_MS);
  const current = useOwnEditor((folder) => {
    const open = join(folder, 'notes');
    mkdirSync(open);
    writeFileSync(join(open, 'notes.txt'), 'No Rust here.');
    const hasRust = (bin: string) =>
      ['rustc', 'cargo', 'rustup'].some((name) => ['', '.exe'].some((end) => existsSync(join(bin, name + end))));
    const PATH = process.env
      .PATH!.split(delimiter)
      .filter((bin) => !hasRust(bin))
      .join(delimiter);
    const homes = { HOME: open, USERPROFILE: open, CARGO_HOME: open, RUSTUP_HOME: open };
    return { open, env: { PATH, ...homes, RUST_TYPE_SEARCH_CACHE: join(folder, 'cache') } };
  });

  it('installs only the bundles, the media, the docs and the snapshot of std', () => {
    const extensions = join(current().folder, '../extensions');
    const installed = join(
      extensions,
      readdirSync(extensions).find((name) => name.startsWith('rust-type-search'))!,
    );
    const files = readdirSync(installed, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) =>
        join(entry.parentPath, entry.name)
          .slice(installed.length + 1)
          .replaceAll('\\', '/'),
      );
    const needed = [
      ...['extension.js', 'server.js', 'indexer.js', 'THIRD-PARTY-LICENSES.txt'].map((name) => `dist/${name}`),
      ...['tree-sitter-rust.wasm', 'tree-sitter.wasm'].map((name) => `dist/${name}`),
      ...['panel.js', 'styles.css', 'codicon.ttf'].map((name) => `dist/media/${name}`),
      ...['core.segment', 'alloc.segment', 'std.segment', 'LICENSE-RUST.txt'].map((name) => `dist/std/${name}`),
      ...['package.json', 'LICENSE.txt', 'media/icon.png', 'media/view-icon.svg'],
    ];
    const allowed =
      /^(readme\.md|changelog\.md|\.vsixmanifest|docs\/.*\.(md|png)|media\/walkthrough\/\w+\.svg|dist\/std\/\w+\.json)$/i;
    assert.deepEqual(files.filter((file) => !allowed.test(file)).sort(), needed.sort());
  });

  it('stays asleep in a folder that has no Rust', async () => {
    const editor = current();
    await editor.openFile('notes/notes.txt');
    // Extensions that wait for the end of start-up come last of all.
    await eventually(() => assert.match(editor.log('exthost.log'), /onStartupFinished/));
    assert.doesNotMatch(editor.log('exthost.log'), /_doActivateExtension rust-type-search/);
    assert.equal(await editor.statusItem.count(), 0);
  });

  it('wakes for its command, and finds std at the first search', async () => {
    const editor = current();
    await editor.search('Option<T>, (T -> U) -> Option<U>');
    await editor.row('Option::map').waitFor();
    await eventually(() => assert.match(editor.log('exthost.log'), /_doActivateExtension rust-type-search.*onCommand/));
  });

  it('shows the docs of an item whose source is not on disk', async () => {
    const editor = current();
    await editor.press('Enter');
    await (await editor.panel()).locator('.docs').getByText('by applying a function to a contained value').waitFor();
  });

  it('says what is missing, once', async () => {
    const editor = current();
    await editor.waitUntilIndexed();
    assert.match(
      (await editor.statusItem.getAttribute('aria-label'))!,
      /from the copy in this extension[^]*Install Rust/,
    );
    await editor.run('Notifications: Show Notifications');
    const notifications = editor.page.locator('.notifications-center .notification-list-item', {
      hasText: 'Rust Type Search',
    });
    await eventually(async () => assert.equal(await notifications.count(), 1));
    await editor.press('Escape');
  });

  it('clears its cache, and searches on', async () => {
    const editor = current();
    await editor.run('Rust Type Search: Clear the cache');
    await eventually(() => assert.match(editor.log(), /The cache was cleared/));
    await editor.search('&str -> Vec<char>');
    await editor.row('str::chars').waitFor();
  });

  it('gives up on a server that keeps dying, and starts it again when asked', async () => {
    const editor = current();
    await editor.press('Escape');
    for (let death = 0; death < 5; death++) await editor.killServer();
    await editor.statusItem.and(editor.page.getByLabel('The search server keeps stopping')).waitFor();
    await editor.search('Option<T>, (T -> U) -> Option<U>');
    await editor.row('The search server keeps stopping').waitFor();
    await editor.run('Rust Type Search: Re-index');
    await editor.search('Option<T>, (T -> U) -> Option<U>');
    await editor.row('Option::map').waitFor();
  });
});
