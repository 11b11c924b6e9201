import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { photograph, useSharedEditor } from './harness/session';
import { eventually, INDEXING_PATIENCE_MS } from './harness/wait';
import type { Workbench } from './harness/workbench';

const ALT = process.platform === 'darwin' ? 'Control+Alt' : 'Alt';
/** No crate compiles it, so saving it starts no indexing. */
const FILE = 'shop/scratch.rs';

describe('whole expressions', function () {
  this.timeout(INDEXING_PATIENCE_MS);
  let editor: Workbench;
  useSharedEditor((shared) => (editor = shared));
  after(() => editor?.run('View: Show Explorer'));

  /** Opens a function whose body is its first parameter, with the cursor there. */
  async function openFunction(name: string, signature: string) {
    editor.write(FILE, `pub fn convert(${name}: ${signature.replace(' ->', ') ->')} {\n    ${name}\n}\n`);
    await editor.openFile(FILE, 2, 6);
    await editor.code.locator('.view-line', { hasText: `convert(${name}` }).waitFor();
  }

  async function expectCompiledBody(body: RegExp) {
    await editor.expectSaved(FILE, (text) => assert.match(text.split('\n').at(-3).trim(), body));
    const args = ['--edition=2021', '--crate-type=lib', '--emit=metadata', '--out-dir', editor.folder];
    const { status, stderr } = spawnSync('rustc', [...args, join(editor.folder, FILE)], { encoding: 'utf8' });
    assert.equal(status, 0, stderr);
  }

  const expectFirstRow = (label: RegExp) => eventually(async () => assert.match((await editor.rows())[0].label, label));

  it('are inserted from the palette, and the file compiles', async () => {
    await openFunction('names', '&[String] -> Vec<&str>');
    await editor.search('&[String] -> Vec<&str>');
    await expectFirstRow(/^\w+\.iter\(\)\.map\(String::as_str\)\.collect/);
    await editor.press('Control+I');
    await expectCompiledBody(/^names\.iter\(\)\.map\(String::as_str\)\.collect(::<.*>)?\(\)$/);
  });

  it('have a tab stop for a gap', async () => {
    await openFunction('bytes', '&mut Vec<u8> -> ()');
    await editor.search('&mut Vec<u8> -> () // retain');
    await expectFirstRow(/\.retain\(\|\w+\| …\)$/);
    await editor.press('Control+I');
    await editor.code.locator('.snippet-placeholder').first().waitFor();
    await editor.page.keyboard.type('true');
    await expectCompiledBody(/^bytes\.retain\(\|\w+\| true\)$/);
  });

  it('have their other spellings inserted from the palette', async () => {
    await openFunction('label', '&str -> String');
    await editor.search('&str -> String');
    await editor.row('other spellings').waitFor();
    await editor.press(`${ALT}+o`);
    await editor.row(/String::from\(\w+\)\s*Enter inserts it/).click();
    await expectCompiledBody(/^String::from\(label\)$/);
  });

  it('have their other spellings inserted from the panel, which says why a row is where it is', async () => {
    await openFunction('title', '&str -> String');
    await editor.search('&str -> String');
    await editor.page.getByLabel('Open in the Search Panel').click();
    const row = (await editor.panel()).locator('.result', { hasText: 'other spellings' }).first();
    await row.press('ArrowRight');
    await row.locator('.why li').first().waitFor();
    await row.getByRole('button', { name: /^Insert String::from/ }).click();
    await editor.page.locator('.tab.active.dirty').waitFor();
    await expectCompiledBody(/^String::from\(title\)$/);
  });

  it('are held back if they are doubtful, until a click asks for them', async () => {
    await editor.search('&[String] -> usize // widest cell');
    await expectFirstRow(/probably not what you mean/);
    await photograph(editor, 'held-back');
    await editor.row('with a doubtful row').click();
    await expectFirstRow(/\.len\(\)$/);
    assert.match((await editor.rows())[0].description, /doubtful/);
    await photograph(editor, 'doubtful');

    await editor.input.fill('Arc<[u8]> -> Vec<u8>');
    await editor.page.getByLabel('Open in the Search Panel').click();
    const panel = await editor.panel();
    const ask = panel.getByRole('status').getByRole('button', { name: /^show:doubtful/ });
    await ask.waitFor();
    await photograph(editor, 'held-back-in-panel');
    await ask.click();
    await panel.locator('.result', { hasText: 'to_ascii_uppercase' }).getByText('doubtful', { exact: true }).waitFor();
  });

  it('say which meaning of a name was taken, and take another by a key or a click', async () => {
    await editor.search('&Error -> String');
    await editor.page.getByText(/Error is taken as \S+Error/).waitFor();
    await editor.press(`${ALT}+m`);
    await editor.row('fmt::Error').click();
    await eventually(async () => assert.match(await editor.input.inputValue(), /^&\S*fmt::Error -> String$/));

    await editor.input.fill('&Error -> String');
    await editor.page.getByLabel('Open in the Search Panel').click();
    const panel = await editor.panel();
    await panel.getByRole('status').getByRole('button', { name: 'fmt::Error' }).click();
    await eventually(async () => assert.match(await panel.locator('textarea').inputValue(), /fmt::Error -> String$/));
  });
});
