import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileOf, lineOf, MISTAKES } from '../source/mistakes';
import { withAnalyzer } from './harness/analyzer';
import { photograph, useOwnEditor } from './harness/session';
import { eventually, INDEXING_PATIENCE_MS } from './harness/wait';
import type { Workbench } from './harness/workbench';

const LIB = 'shop/src/lib.rs';
const DRAFT = 'shop/src/draft.rs';
const OURS = /^Replace with `|^More \w+…$/;
const THEIRS = /^(Add \.|Add reference|Wrap in)|: `/;

describe('beside rust-analyzer', function () {
  this.timeout(INDEXING_PATIENCE_MS);
  const opened = useOwnEditor((folder) => {
    appendFileSync(join(folder, LIB), '\npub mod draft;\n');
    writeFileSync(join(folder, DRAFT), '');
    mkdirSync(join(folder, 'analyzer'));
    return withAnalyzer(join(folder, 'analyzer'));
  });
  let editor: Workbench;
  before(async () => {
    editor = opened();
    await editor.waitUntilIndexed();
    await editor.openFile(LIB);
    await eventually(
      () => editor.hover('Basket', 'impl Basket', (text) => assert.match(text, /pub\sstruct/)),
      INDEXING_PATIENCE_MS,
    );
  });

  /** Replaces the draft's text, without saving. The caret goes to `‸`, if there is one. */
  async function draft(code: string) {
    await editor.press('Escape');
    if (!(await editor.cursor()).file.endsWith(DRAFT)) await editor.openFile(DRAFT);
    await editor.code.click({ position: { x: 700, y: 500 } });
    // Under a menu, the mouse would choose its row.
    await editor.page.mouse.move(0, 0);
    await editor.replaceText(code.replace('‸', ''));
    const before = code.split('‸')[0].split('\n');
    if (code.includes('‸')) await editor.goTo(before.length, before.at(-1)!.length + 1);
  }

  const menu = () => editor.page.locator('.action-widget .monaco-list-row.action');

  /** Opens the quick fixes until their titles pass the check. */
  function quickFixes(check: (titles: string[]) => void) {
    return eventually(async () => {
      // New diagnostics cancel a menu that is on its way. Its key cannot be tried again, since in a menu it accepts.
      await editor.press('Escape');
      await editor.run('Quick Fix...');
      await menu()
        .first()
        .or(editor.page.locator('.monaco-editor-overlaymessage.fadeIn', { hasText: 'No code actions available' }))
        .first()
        .waitFor({ timeout: 8000 });
      const titles = await menu().locator('.title').allInnerTexts();
      check(titles);
      return titles;
    });
  }

  async function choose(titles: string[], wanted: RegExp) {
    const index = titles.findIndex((title) => wanted.test(title));
    for (let step = 0; step < index; step++) await editor.press('ArrowDown');
    await editor.press('Enter');
  }

  function compile() {
    execFileSync('cargo', ['check', '--offline'], { cwd: join(editor.folder, 'shop'), stdio: 'pipe' });
  }

  describe('a hover', () => {
    beforeEach(() => editor.reset());
    const hasLinks = (text: string) => assert.match(text, /take it · return it · convert to…/);

    it('has links for a type, with Self and imports resolved', async () => {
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
      await editor.row('len').waitFor();
    });

    it("has them above rust-analyzer's docs, and they can be turned off", async () => {
      await draft('pub fn f(map: std::collections::HashMap<u8, u8>, input: impl std::io::Read) {}');
      await editor.hover('HashMap', 'HashMap<', (text) =>
        assert.match(text, /^\s*HashMap<u8, u8>: functions[^]*hash map/),
      );
      await photograph(editor, 'hover-type');
      editor.setSettings({ 'rustTypeSearch.hover.enable': false });
      try {
        await editor.hover('HashMap', 'HashMap<', (text) => assert.match(text, /^\s*std::collections/));
      } finally {
        editor.setSettings({});
      }
      const hover = await editor.hover('Read', 'io::Read', hasLinks);
      await hover.getByText('implementors', { exact: true }).first().click();
      await editor.expectPalette('impl std::io::Read for _');
    });

    it('offers similar signatures on a function, where it is defined and where it is called', async () => {
      const isOffered = (text: string) => assert.match(text, /similar signatures/);
      await (await editor.hover('total', 'fn total', isOffered)).getByText('similar signatures').click();
      await editor.expectPalette('&Basket -> Price');
      await draft('pub fn f(text: String) -> usize { text.len() }');
      const hover = await editor.hover('len', 'text.len', (text) =>
        assert.match(text, /similar signatures[^]*fn\slen/),
      );
      await hover.getByText('similar signatures').click();
      await editor.expectPalette('&String -> usize');
    });

    it("converts a variable by its inferred type's full path, and Enter inserts", async () => {
      await draft('pub fn f() { let error = std::io::Error::other("x"); drop(error); }');
      const hover = await editor.hover('error', 'drop(error', (text) =>
        assert.match(text, /what takes it[^]*let\serror/),
      );
      await photograph(editor, 'hover-variable');
      await hover.getByText('convert to…').click();
      await editor.expectPalette('std::io::Error -> ');
      await editor.page.keyboard.insertText('ErrorKind');
      await editor.press('Enter');
      await editor.expectLine(/drop\(error\.kind\(\)\);/);
    });
  });

  describe('the search at the cursor', () => {
    beforeEach(() => editor.reset());

    it('is for the type there, by key and from the context menu', async () => {
      await editor.openAt(LIB, 'Grams>,');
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

    it('is for the selection', async () => {
      await editor.openAt(LIB, 'Grams>,');
      await editor.press('Mod+D', 'Mod+K', 'Shift+T');
      await editor.expectPalette('units::Grams');
    });

    it("is for a variable's type", async () => {
      await editor.openAt(LIB, 'receipts.dedup');
      await editor.press('Mod+K', 'Shift+T');
      await editor.expectPalette('Vec<std::path::PathBuf> -> ');
    });

    it('fills a hole from the variables in scope', async () => {
      await draft('pub fn f(price: crate::Price) -> crate::till::Receipt { to‸do!() }');
      await editor.press('Mod+K', 'Shift+T');
      await editor.expectPalette('Price -> till::Receipt');
      await editor.press('Enter');
      await editor.expectLine(/\{ (\w+::)*print_receipt\(price\) \}/);
      await editor.expectSaved(DRAFT, compile);
    });
  });

  describe('inserting from the palette', () => {
    before(() => editor.reset());

    async function insert(code: string, query: string, key = 'Control+i') {
      await draft(code);
      await editor.search(query);
      await editor.press(key);
    }

    it('wraps the selection, adds the use line and stops at each gap, in one undo step', async () => {
      const sum = 'a /* ${1:x} \\ */\r\n\t  + a';
      const before = `pub fn fill(a: units::Grams) -> units::Millilitres {\r\n    ${sum}\r\n}\r\n`;
      const file = 'shop/src/crlf.rs';
      editor.write(file, before);
      await editor.openFile(file, 2, 5);
      await editor.page.getByText('CRLF', { exact: true }).waitFor();
      await editor.press('Shift+ArrowDown', 'Shift+End');
      await editor.search('Grams, u8 -> Millilitres');
      await editor.press('Control+i');
      const after = (amount: string) =>
        `use units::Pour;\r\n\r\n${before.replace(sum, () => `(${sum}).pour(${amount})`)}`;
      await editor.code.locator('.view-line', { hasText: '.pour(' }).waitFor();
      await editor.page.keyboard.type('7');
      await editor.expectSaved(file, (text) => assert.equal(text, after('7')));

      await editor.press('Mod+Z');
      await editor.expectSaved(file, (text) => assert.equal(text, after('number')));
      await editor.press('Mod+Z');
      await editor.expectSaved(file, (text) => assert.equal(text, before));
    });

    it('gives each variable the place that its type fits', async () => {
      // That editor takes every Enter for a plain one.
      const key = process.env.RUST_TYPE_SEARCH_TEST_CODE_SERVER === '4.100.3' ? 'Control+i' : 'Shift+Enter';
      const code = 'pub fn f(sep: &str) -> String { let names = vec![String::new()]; s‸ep }';
      await draft(code);
      await editor.hover('names', 'let names', (text) => assert.match(text, /let\snames/));
      await editor.search('&Vec<String>, &str -> String');
      await editor.press(key);
      await editor.expectLine(/; names\.join\(sep\) \}/);
      await photograph(editor, 'insert-by-type');
    });

    it('glues no text together', async () => {
      const cases = [
        ['to‸do!()', 's'],
        ['s.‸', 's'],
        ['s.trim()‸', 's.trim()'],
        ['self.0‸', 'self.0'],
        ['‸U { a: 1 }', '(U { a: 1 })'],
        ['‸g().await', 'g().await'],
      ];
      for (const [before, value] of cases) {
        await insert(`async fn f(s: &str) { drop(${before}); }`, '&str -> Chars');
        await editor.expectLine(`async fn f(s: &str) { drop(${value}.chars()); }`);
      }
    });

    it('leaves a declaration alone, and says why', async () => {
      for (const code of ['fn f() { let ‸name = ""; }', 'fn f(‸s: &str) {}', 'fn f(s: &‸str) {}']) {
        await insert(code, '&str -> String');
        await editor.page.locator('.notification-toast', { hasText: 'Nothing was inserted' }).waitFor();
        await editor.expectLine(code.replace('‸', ''));
        await photograph(editor, 'insert-refused');
        await editor.run('Notifications: Clear All Notifications');
      }
    });

    it('adds no import that breaks other code', async () => {
      const cases = [
        ['struct Duration; mod m { use super::*; fn f() { drop(‸1) } }', /drop\(std::time::Duration::from_secs\(1\)\)/],
        ['#[cfg(test)] use std::time::Duration; fn f() { drop(‸1) }', /drop\(std::time::Duration::from_secs\(1\)\)/],
        ['#![no_std]\nfn f(Duration: u8) { drop(‸1) }', /drop\(core::time::Duration::from_secs\(1\)\)/],
      ] as const;
      for (const [code, after] of cases) {
        await insert(code, '"Duration::from_secs"');
        await editor.expectLine(after);
      }
    });
  });

  for (const isSaved of [false, true]) {
    describe(`a quick fix, in ${isSaved ? 'a saved' : 'an unsaved'} file,`, () => {
      const mistakes = MISTAKES.filter(({ needsSave }) => isSaved || !needsSave);
      before(async () => {
        await editor.reset();
        await draft('// Nothing is wrong here.');
        await editor.expectSaved(DRAFT, compile);
        await editor.expectErrors((count) => count === 0);
        await draft(fileOf(mistakes));
        if (isSaved) await editor.press('Mod+S');
        // Nearly every line has an error, and after a save most have two.
        await editor.expectErrors((count) => count >= (isSaved ? 1.5 : 0.9) * mistakes.length);
        // rustc's errors come one by one, and the last of them are for the lines that are edited first.
        let last = { count: -1, since: 0 };
        await editor.expectErrors((count) => {
          if (count !== last.count) last = { count, since: Date.now() };
          return Date.now() - last.since > 2000;
        });
      });

      // From the bottom up, so that a new `use` line moves nothing that is still to come.
      for (const [at, { kind, code, fixed }] of [...mistakes.entries()].reverse()) {
        it(`${fixed ? 'mends' : 'is not offered for'} ${kind}`, async () => {
          const mark = isSaved && code.includes('«') ? '«' : '‸';
          await editor.press('Escape');
          await editor.goTo(lineOf(at), code.slice(0, code.indexOf(mark)).replace(/[‸«]/, '').length + 1);
          const titles = await quickFixes((all) => {
            assert.equal(
              all.some((title) => OURS.test(title)),
              fixed !== null,
            );
            // A busy rust-analyzer may not tell a variable's type in time, and the hole is then filled without it.
            if (kind.includes('inferred variable')) assert.match(all.join(), /`text\./);
          });
          await photograph(editor, `${isSaved ? 'saved' : 'unsaved'} ${kind}`);
          if (!fixed) return;
          const ours = titles.filter((title) => title.startsWith('Replace with'));
          assert.deepEqual(ours, [...new Set(ours)]);
          // A fix that the others offer is not repeated, but it is the palette's first row.
          const isWrapped = titles.includes('Wrap in Ok');
          if (isWrapped)
            assert.deepEqual(
              ours.filter((title) => /Ok\(|wrap\(/.test(title)),
              [],
            );
          const wanted = isWrapped ? /^Wrap in Ok/ : titles.some((title) => THEIRS.test(title)) ? /^More/ : OURS;
          await choose(titles, wanted);
          // Enter is pressed once, and only in the palette: in the editor it would break the line that is being mended.
          if (titles.find((title) => wanted.test(title))?.startsWith('More')) {
            await editor.page
              .locator('.quick-input-list .monaco-list-row.focused', { hasNotText: 'Quick Fix' })
              .waitFor();
            await editor.press('Enter');
          }
          await editor.expectLine(fixed);
        });
      }
    });
  }

  it("offers nothing for rustc's error once the line has changed", async () => {
    await editor.reset();
    await draft('pub fn f(s: &str) { let x: Vec<char> = ‸s; }');
    await editor.press('Mod+S');
    await editor.expectErrors((count) => count === 2);
    const titles = await quickFixes((all) => assert.match(all.join(), /Replace with `s\.chars/));
    assert.equal(titles.filter((title) => title.startsWith('More')).length, 1);
    await choose(titles, OURS);
    await editor.expectLine(/= s\.chars\(\)\.collect/);
    await editor.expectErrors((count) => count === 1);
    await editor.goTo(1, 40);
    await quickFixes((all) =>
      assert.deepEqual(
        all.filter((title) => OURS.test(title)),
        [],
      ),
    );
    await photograph(editor, 'stale');
  });
});
