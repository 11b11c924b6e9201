import assert from 'node:assert/strict';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useOwnEditor } from './harness/session';
import { eventually, INDEXING_PATIENCE_MS } from './harness/wait';

const workspaceOf = (...folders: string[]) => JSON.stringify({ folders: folders.map((path) => ({ path })) });

// One story, told in order: the `gated` crate's build script shows when workspace code has run, and can hold it up.
describe('a workspace that is not yet trusted', function () {
  this.timeout(INDEXING_PATIENCE_MS);
  const current = useOwnEditor((folder) => {
    const open = join(folder, 'all.code-workspace');
    writeFileSync(open, workspaceOf('gated'));
    writeFileSync(join(folder, 'closed'), '');
    return { open, restricted: true, extensions: { 'test.tool-caller-0.0.0': join(__dirname, 'tool-caller') } };
  });
  const hasCodeRun = () => existsSync(join(current().folder, 'gate-reached'));
  const callTool = async (input: object) => {
    const editor = current();
    rmSync(join(editor.folder, 'tool-reply.txt'), { force: true });
    editor.write('tool-input.json', JSON.stringify(input));
    await editor.run('Call the tool');
    return eventually(() => editor.read('tool-reply.txt') || assert.fail('The reply is empty.'));
  };

  it('has only std searched by the language-model tool, which says so', async () => {
    await current().waitUntilIndexed();
    assert.match(await callTool({ query: '&str -> Vec<char>' }), /^Note: .*Trust this workspace[^]*^- a0\.chars\(\)/m);
    assert.doesNotMatch(await callTool({ query: 'fn:unlock' }), /gated/);
    assert.match(await callTool({ query: 'Vec<u8 ->' }), /^Error: Bad query\. Column/);
    assert.match(await callTool({ query: 'u8', limit: 0 }), /^Error: .*limit/);
    assert.equal(hasCodeRun(), false);
  });

  it('has std searched, and none of its code run', async () => {
    const editor = current();
    await editor.waitUntilIndexed();
    await editor.search('Option<T>, (T -> U) -> Option<U>');
    await editor.row('Option::map').waitFor();
    await editor.press('Escape');
    await editor.statusItem.click();
    await editor.row('Trust this workspace').waitFor();
    assert.equal(hasCodeRun(), false);
  });

  it('is indexed once trust is granted, with progress in the status bar', async () => {
    const editor = current();
    await editor.row('Manage Workspace Trust').click();
    await editor.page
      .locator('.workspace-trust-editor')
      .getByRole('button', { name: /^Trust( Ctrl| ⌘|$|,)/ })
      .first()
      .click();
    await editor.page.getByText('You trust this workspace').click();
    await editor.press('Escape');
    await eventually(() => assert.ok(hasCodeRun()), INDEXING_PATIENCE_MS);
    await editor.statusItem
      .filter({ hasText: /\d+\/\d+/ })
      .locator('.codicon-sync')
      .waitFor();
  });

  it('can have its indexing cancelled, and started again', async () => {
    const editor = current();
    await editor.run('Rust Type Search: Cancel indexing');
    await editor.waitUntilIndexed();
    rmSync(join(editor.folder, 'gate-reached'));
    await editor.run('Rust Type Search: Re-index');
    await eventually(() => assert.ok(hasCodeRun()), INDEXING_PATIENCE_MS);
  });

  it('is indexed to the end when the server is killed half way, and the open palette fills', async () => {
    const editor = current();
    await editor.search('fn:unlock crate:gated');
    await editor.page
      .getByText(/^Indexing/)
      .first()
      .waitFor();
    await editor.killServer();
    rmSync(join(editor.folder, 'closed'));
    await editor.waitForIndexedRow('gated::unlock');
  });

  it('has its crates searched by the language-model tool', async () => {
    await current().press('Escape');
    assert.match(await callTool({ query: 'fn:unlock crate:gated' }), /gated::unlock: fn unlock/);
  });

  it('has a folder searched from when it is added until it is removed', async () => {
    const editor = current();
    await editor.press('Escape');
    editor.write('all.code-workspace', workspaceOf('gated', 'units'));
    await editor.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Yes' }).click();
    await editor.search('fn:to_ounces');
    await editor.waitForIndexedRow('units::to_ounces');
    editor.write('all.code-workspace', workspaceOf('gated'));
    await editor.waitForIndexedRow('units::to_ounces', 'hidden');
  });

  it('has its hover links without rust-analyzer', async () => {
    const editor = current();
    await editor.openFile('gated/src/lib.rs');
    const hover = await editor.hover('Key', ': Key', (text) => assert.match(text, /^\s*Key: functions that take it/));
    await hover.getByText('take it').click();
    await editor.row('gated::unlock').waitFor();
  });
});
