import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { useSharedEditor } from './harness/session';
import { eventually, INDEXING_PATIENCE_MS } from './harness/wait';
import { placeOf, type Workbench } from './harness/workbench';

const ALT = process.platform === 'darwin' ? 'Control+Alt' : 'Alt';

describe('the palette', function () {
  this.timeout(INDEXING_PATIENCE_MS);
  let editor: Workbench;
  useSharedEditor((shared) => (editor = shared));

  function expectCursorAt(file: string, text: string) {
    const { line, column } = placeOf(editor.read(file), text);
    return editor.expectCursor(file, line, column);
  }

  async function previewUnits() {
    await editor.search('Grams -> crate:units');
    await editor.row('to_ounces').waitFor();
    await editor.press('ArrowDown');
    await eventually(async () => assert.match((await editor.cursor()).file, /units\/src\/lib\.rs$/));
  }

  it('goes to the name of a workspace item, even if Enter comes before the results', async () => {
    await editor.openPalette();
    await editor.page.keyboard.type('Price -> Receipt');
    await editor.press('Enter');
    await expectCursorAt('shop/src/till.rs', 'print_receipt');
  });

  it('shows the code, path, signature and first doc line, and goes to a path dependency', async () => {
    await editor.search('Grams -> Ounces');
    const row = {
      label: 'units::to_ounces(grams)',
      description: 'Converts to imperial.',
      detail: 'units::to_ounces · fn to_ounces(grams: Grams) -> Ounces',
    };
    await eventually(async () => assert.deepEqual((await editor.rows())[0], { ...row, focused: true }));
    await editor.press('Enter');
    await expectCursorAt('units/src/lib.rs', 'to_ounces');
  });

  it("opens by its keys, and goes to std's source", async () => {
    await editor.press('Mod+K', 'T');
    await editor.expectPalette('');
    await editor.page.keyboard.type('Option<T>, (T -> U) -> Option<U>');
    await editor.press('Enter');
    await eventually(async () => {
      const { file, line, column } = await editor.cursor();
      assert.match(file, /library\/core\/src\/option\.rs$/);
      const source = readFileSync(file.replace(/^\/(?=\w:)/, ''), 'utf8').split('\n');
      assert.match(source[line - 1].slice(column - 1), /^map<U, F>\(self, f: F\) -> Option<U>/);
    });
  });

  it("keeps the server's order", async () => {
    // Left to itself, the editor would put the labels that hold the typed text above the one that does not.
    const expected = ['units::Millilitres', 'units::is_wet', 'units::Millilitres::zero'];
    await editor.search('Millilitres');
    await eventually(async () => {
      const labels = (await editor.rows()).map(({ label }) => label);
      assert.deepEqual(
        labels.filter((label) => expected.includes(label)),
        expected,
      );
    });
  });

  it('previews the row that is moved to, and goes back on Escape', async () => {
    await editor.openFile('shop/src/lib.rs', 20, 9);
    await previewUnits();
    await editor.press('Escape');
    await editor.expectCursor('shop/src/lib.rs', 20, 9);
    await eventually(async () => assert.deepEqual(await editor.tabs(), ['lib.rs']));
    await editor.code.and(editor.page.locator('.focused')).waitFor();
  });

  it('stays in a preview that is clicked', async () => {
    await previewUnits();
    await editor.code.click({ position: { x: 300, y: 500 } });
    // The next palette opens only once the last has tidied up.
    await editor.openPalette();
    assert.match((await editor.cursor()).file, /units\/src\/lib\.rs$/);
  });

  it('offers recent queries and examples in an empty box', async () => {
    await editor.search('&Basket -> Price');
    await editor.press('Enter');
    await expectCursorAt('shop/src/lib.rs', 'total');
    await editor.openPalette();
    await eventually(async () => assert.equal((await editor.rows())[0].label, '&Basket -> Price'));
    await editor.row('Use variables and closures').click();
    await editor.expectPalette('Option<T>, (T -> U) -> Option<U>');
    await editor.row('Option::map').waitFor();
  });

  it('says where a query is wrong, and what it corrected', async () => {
    const widget = editor.page.locator('.quick-input-widget');
    await editor.search('Vec<u8>> -> u8');
    await widget
      .getByText(/Column 8: /)
      .first()
      .waitFor();
    await editor.input.fill('Gramss -> Ounces');
    await widget.getByText('Searched for Grams in place of Gramss').waitFor();
  });

  it('opens a result to the side, and copies its path', async () => {
    await editor.search('Grams -> Ounces');
    await editor.press(`${ALT}+c`);
    await eventually(async () =>
      assert.equal(await editor.page.evaluate(() => navigator.clipboard.readText()), 'units::to_ounces'),
    );
    await editor.search('Grams -> Ounces');
    await editor.press(`${ALT}+b`);
    await expectCursorAt('units/src/lib.rs', 'to_ounces');
    assert.equal(await editor.page.locator('.editor-group-container').count(), 2);
  });

  it("opens an expression's row, and goes to one of its items or reads its docs", async () => {
    const open = async () => {
      await editor.search('&Basket -> Receipt');
      await editor.row('Basket::total → till::print_receipt').waitFor();
      await editor.press(`${ALT}+o`);
      await editor.row('Adds up what everything costs').waitFor();
      await editor.press('ArrowDown');
      await eventually(async () =>
        assert.equal((await editor.rows()).find(({ focused }) => focused)?.label, 'shop::Basket::total'),
      );
    };
    await open();
    await editor.press(`${ALT}+o`);
    await editor.row('Adds up what everything costs').waitFor({ state: 'hidden' });
    await editor.press('Escape');
    await open();
    await editor.press('Enter');
    await expectCursorAt('shop/src/lib.rs', 'total');
    await open();
    await editor.press(`${ALT}+d`);
    await (await editor.panel()).locator('.docs').getByRole('heading', { name: 'Returns' }).waitFor();
    await editor.run('View: Show Explorer');
  });

  it("offers std's docs on the web", async () => {
    await editor.search('Option<T>, (T -> U) -> Option<U>');
    await editor.row('Option::map').hover();
    await editor.row('Option::map').getByLabel('Open Documentation in the Browser').click();
    const dialog = editor.page.locator('.monaco-dialog-box');
    assert.match(await dialog.innerText(), /https:\/\/doc\.rust-lang\.org\/\S*Option\.html#\S*\.map/);
    await dialog.getByRole('button', { name: 'Cancel' }).click();
  });

  it('ranks what was picked higher, until the picks are cleared', async () => {
    const query = '&str -> &str // trim';
    const labels = async () => {
      await editor.search(query);
      await editor.page.getByText('Enter: go to definition').waitFor();
      return eventually(async () => {
        const labels = (await editor.rows()).map(({ label }) => label);
        assert.ok(labels.length > 2 && labels.slice(0, 3).every((label) => label.includes('trim')));
        return labels.slice(0, 3);
      });
    };
    const before = await labels();
    for (let pick = 0; pick < 3; pick++) {
      await editor.row(before[2]).hover();
      await editor.row(before[2]).getByLabel('Copy Path').click();
      await labels();
    }
    await eventually(async () => assert.ok((await editor.rows()).findIndex(({ label }) => label === before[2]) < 2));
    await editor.run('Rust Type Search: Clear history and picks');
    await labels();
    await eventually(async () => assert.equal((await editor.rows())[2].label, before[2]));
  });

  it('lands on a name that unsaved edits have moved, with CRLF, tabs and astral characters', async () => {
    const file = 'shop/src/till.rs';
    const original = editor.read(file);
    try {
      editor.write(file, original.replaceAll('\n', '\r\n'));
      await editor.openAt(file, 'pub fn print_receipt');
      await editor.page.keyboard.insertText('// print_receipt\n\n\t/* 🦀🦀 */\t');
      await editor.openFile('shop/src/lib.rs');
      await editor.search('Price -> Receipt');
      await editor.press('Enter');
      await editor.expectCursor(file, placeOf(original, 'print_receipt').line + 2);
      await editor.page.keyboard.insertText('r#');
      await editor.expectSaved(file, (text) => assert.match(text, /\r\n\s*\/\* 🦀🦀 \*\/\tpub fn r#print_receipt\(/u));
    } finally {
      editor.write(file, original);
    }
  });

  it('recovers when the server is killed under it', async () => {
    await editor.search('Grams -> Ounces');
    await editor.row('to_ounces').waitFor();
    const typing = editor.input.fill('').then(() => editor.page.keyboard.type('Price -> Receipt', { delay: 20 }));
    await Promise.all([typing, editor.killServer()]);
    await editor.waitForIndexedRow('print_receipt');
    await editor.press('Enter');
    await expectCursorAt('shop/src/till.rs', 'print_receipt');
    await eventually(() => assert.equal(editor.log().match(/runs as process/g)!.length, 2));
    assert.equal(await editor.page.locator('.notification-toast', { hasText: /server/i }).count(), 0);
  });

  it("shows a crate's hostile docs as text", async () => {
    await editor.search('spring_trap');
    const summary = /^Takes \$\(alert\) the \$\{1:bait\} .*img src=x/;
    await eventually(async () => assert.match((await editor.rows())[0].description, summary));
    assert.equal(await editor.row('spring_trap').locator('.codicon-alert, img').count(), 0);
  });
});
