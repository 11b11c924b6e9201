import assert from 'node:assert/strict';
import { useSharedEditor } from './harness/session';
import { eventually, INDEXING_PATIENCE_MS } from './harness/wait';
import type { Workbench } from './harness/workbench';

describe('status and settings', function () {
  this.timeout(INDEXING_PATIENCE_MS);
  let editor: Workbench;
  useSharedEditor((shared) => (editor = shared));
  afterEach(() => editor.setSettings({}));

  async function expectCrate(name: string, state: RegExp) {
    await editor.statusItem.click();
    await editor.page.getByPlaceholder('Filter crates').fill(name);
    await eventually(async () => {
      const row = (await editor.rows()).find(({ label }) => label === name);
      assert.match(`${row?.description}\n${row?.detail}`, state);
    }, INDEXING_PATIENCE_MS);
    await editor.press('Escape');
  }

  it("leads from the status item to each crate's state, with the reason for a failure", async () => {
    await expectCrate('units', /0\.1\.0 · dependency · ready · \d+ items/);
    const file = 'shop/src/till.rs';
    const original = editor.read(file);
    try {
      await editor.openFile(file, 4);
      await editor.page.keyboard.insertText('pub struct Broken(Missing);');
      await editor.expectSaved(file, (text) => assert.match(text, /Broken/));
      await expectCrate('shop', /workspace · stale.*\n.*Missing/);
    } finally {
      editor.write(file, original);
    }
    await editor.run('Rust Type Search: Re-index');
    await expectCrate('shop', /workspace · ready/);
  });

  it('shows the log', async () => {
    await editor.run('Rust Type Search: Show the log');
    await editor.page
      .locator('.output-view .view-line', { hasText: /\d\d:\d\d:\d\d|shop/ })
      .first()
      .waitFor();
    assert.match(editor.log(), /shop/);
    await editor.press('Mod+J');
  });

  it('applies an index setting under an open palette', async () => {
    await editor.search('fn:gift_wrap');
    await editor.row('Nothing found').waitFor();
    editor.setSettings({ 'rustTypeSearch.cargo.features': ['gifts'] });
    await editor.waitForIndexedRow('shop::gift_wrap');
  });

  it('applies a search setting under an open palette', async () => {
    await editor.search('Vec<String> -> usize');
    await editor.row('Vec::len').waitFor();
    editor.setSettings({ 'rustTypeSearch.search.asWritten': true });
    // The editor reuses a row and only hides its old detail, so the text `Vec::len` stays in the page.
    await editor.row('Nothing found').waitFor();
  });

  it('has a walkthrough whose first step searches', async () => {
    await editor.run('Welcome: Open Walkthrough...');
    await editor.row('Search Rust by type').click();
    // A quarter of a second after it opens, the walkthrough focuses its step, which closes any quick pick.
    await eventually(async () => {
      if (!(await editor.input.isVisible())) await editor.page.getByText('Search for an example').click();
      assert.ok(await editor.page.getByPlaceholder('Types you have').isVisible());
      assert.equal(await editor.input.inputValue(), '&[String] -> Vec<&str>');
      assert.ok(await editor.row('.map(String::as_str)').isVisible());
    });
  });
});
