import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { useSharedEditor } from './harness/session';
import { eventually, INDEXING_PATIENCE_MS } from './harness/wait';
import type { Workbench } from './harness/workbench';

describe('searching from the code', function () {
  this.timeout(INDEXING_PATIENCE_MS);
  let editor: Workbench;
  useSharedEditor((shared) => (editor = shared));

  const hasLinks = (text: string) => assert.match(text, /take it · return it · convert to…/);

  it("adds a line to a type's hover, with Self and imports resolved", async () => {
    const hover = await editor.hover('Result', '-> Result<Self>', hasLinks);
    assert.match(await hover.innerText(), /Result<Basket>:/);
    await hover.getByText('return it').click();
    await editor.expectPalette('-> std::io::Result<Basket>');
    await editor.row('Basket::load').waitFor();
  });

  it('leaves a conversion open for the wanted type', async () => {
    const hover = await editor.hover('PathBuf', 'Vec<PathBuf>', hasLinks);
    await hover.getByText('convert to…').click();
    await editor.expectPalette('Vec<std::path::PathBuf> -> ');
    await editor.page.keyboard.type('usize');
    await editor.expectPalette('Vec<std::path::PathBuf> -> usize');
    await editor.row('Vec::len').waitFor();
  });

  it("puts its line under rust-analyzer's, keeps out of comments, and can be turned off", async () => {
    const analyzerAlone = (text: string) => assert.match(text.trim(), /pub\sstruct\sBasket$/);
    await editor.hover('Basket', 'impl Basket', (text) => assert.match(text, /pub\sstruct\sBasket[^]*take it/));
    await editor.hover('Basket', 'Reads a Basket', analyzerAlone);
    editor.setSettings({ 'rustTypeSearch.hover.enable': false });
    try {
      await editor.hover('Basket', 'impl Basket', analyzerAlone);
    } finally {
      editor.setSettings({});
    }
    await editor.hover('Basket', 'impl Basket', hasLinks);
  });

  it('offers similar signatures on a function, where it is defined and where it is called', async () => {
    const isOffered = (text: string) => assert.match(text, /similar signatures/);
    await (await editor.hover('total', 'fn total', isOffered)).getByText('similar signatures').click();
    await editor.expectPalette('&Basket -> Price');
    await editor.press('Escape');
    await (await editor.hover('len', 'receipts.len', isOffered)).getByText('similar signatures').click();
    await editor.expectPalette('&Vec<T> -> usize');
  });

  it('searches for the type at the cursor, by key and from the context menu', async () => {
    await editor.openAt('shop/src/lib.rs', 'Grams>,');
    await editor.press('Mod+K', 'Shift+T');
    await editor.expectPalette('Vec<units::Grams>');
    await editor.press('Escape');
    const { x, y } = await editor.locate('Price', '-> Price');
    await editor.page.mouse.click(x, y, { button: 'right' });
    const entry = editor.page.getByRole('menuitem', { name: 'Search by the type at the cursor' });
    // A menu ignores the mouse for its first moments.
    await entry.click({ delay: 300 });
    await editor.expectPalette('Price');
  });

  it('searches for the selection', async () => {
    await editor.openAt('shop/src/lib.rs', 'Grams>,');
    await editor.press('Mod+D', 'Mod+K', 'Shift+T');
    await editor.expectPalette('units::Grams');
  });

  it("searches by a variable's type, as rust-analyzer reports it", async () => {
    await editor.openAt('shop/src/lib.rs', 'receipts.dedup');
    await editor.press('Mod+K', 'Shift+T');
    await editor.expectPalette('Vec<PathBuf> -> ');
  });

  describe('inserting a call', () => {
    const file = 'shop/mistakes.rs';
    let original: string;
    beforeEach(() => (original = editor.read(file)));
    afterEach(() => editor.write(file, original));

    async function takeQuickFix(title: string) {
      const fixes = editor.page.locator('.action-widget .monaco-list-row.action', { hasText: 'Find a conversion' });
      await eventually(async () => {
        await editor.press('Escape', 'Mod+.');
        await fixes.first().waitFor({ timeout: 3000 });
      });
      assert.deepEqual(await fixes.locator('.title').allInnerTexts(), [title]);
      await editor.press('Enter');
    }

    function compile(root = file) {
      const rustc = (...args: string[]) =>
        execFileSync('rustc', ['--edition=2021', '--crate-type=lib', '--emit=metadata', '-Dwarnings', ...args], {
          cwd: editor.folder,
          stdio: 'pipe',
        });
      rustc('--crate-name=units', 'units/src/lib.rs');
      rustc('--extern', `units=${join(editor.folder, 'libunits.rmeta')}`, root);
    }

    it("mends mismatched types from either program's message, and the result compiles", async () => {
      assert.throws(compile, /E0308/);
      await editor.openFile(file, 8, 6);
      await takeQuickFix('Find a conversion from &str to String');
      await editor.expectPalette('&str -> String');
      await editor.press('Control+i');
      await editor.expectSaved(file, (text) => assert.doesNotMatch(text, /^ {4}label$/m));

      await editor.openAt(file, 'weight\n');
      await takeQuickFix('Find a conversion from Grams to Ounces');
      await editor.expectPalette('Grams -> Ounces');
      await editor.press('Control+i');
      await editor.expectSaved(file, (text) => assert.match(text, /to_ounces\(weight\)/));
      compile();
    });

    it('wraps the selection, adds the use line and stops at each gap, in one undo step', async () => {
      const sum = 'a /* ${1:x} \\ */\r\n\t  + a';
      const before = `pub fn fill(a: units::Grams) -> units::Millilitres {\r\n    ${sum}\r\n}\r\n`;
      editor.write(file, before);
      await editor.openFile(file, 2, 5);
      await editor.page.getByText('CRLF', { exact: true }).waitFor();
      await editor.press('Shift+ArrowDown', 'Shift+End');
      await editor.search('Grams, u8 -> Millilitres');
      await editor.press('Control+i');
      const after = (spare: string) =>
        `use units::Pour;\r\n\r\n${before.replace(sum, () => `(${sum}).pour(${spare})`)}`;
      await editor.code.locator('.view-line', { hasText: '.pour(' }).waitFor();
      await editor.page.keyboard.type('7');
      await editor.expectSaved(file, (text) => assert.equal(text, after('7')));
      compile();

      await editor.press('Mod+Z');
      await editor.expectSaved(file, (text) => assert.equal(text, after('spare')));
      await editor.press('Mod+Z');
      await editor.expectSaved(file, (text) => assert.equal(text, before));
    });

    it("calls the open crate's own items by a path that compiles there", async () => {
      const root = 'shop/src/lib.rs';
      const before = editor.read(root);
      try {
        await editor.openFile(root, 16);
        await editor.page.keyboard.insertText('pub fn pay(price: Price) -> till::Receipt { price }');
        await editor.press('ArrowLeft', 'ArrowLeft', 'ArrowLeft');
        await editor.search('Price -> Receipt');
        // That editor takes every Enter for a plain one.
        await editor.press(process.env.RUST_TYPE_SEARCH_TEST_CODE_SERVER === '4.100.3' ? 'Control+i' : 'Shift+Enter');
        await editor.code.locator('.view-line', { hasText: 'print_receipt(price)' }).waitFor();
        await editor.expectSaved(root, (text) => assert.match(text, /print_receipt\(price\)/));
        compile(root);
      } finally {
        editor.write(root, before);
      }
    });
  });
});
