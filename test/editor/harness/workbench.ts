// What a person can do with the editor's window, and read from it.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { FrameLocator, Page } from 'playwright-core';
import type { Window } from './launch';
import { eventually, INDEXING_PATIENCE_MS, PATIENCE_MS } from './wait';

/** How long one try of a step may take, where the step is tried again. */
const TRY = { timeout: 5000 };

export class Workbench {
  readonly page: Page;
  readonly close: () => Promise<void>;
  private killedServer?: number;

  constructor(
    window: Window,
    private readonly home: string,
    /** Holds the fixture crates. */
    readonly folder: string,
  ) {
    ({ page: this.page, close: this.close } = window);
    this.page.setDefaultTimeout(PATIENCE_MS);
  }

  get input() {
    return this.page.locator('.quick-input-widget .quick-input-box input');
  }

  get statusItem() {
    return this.page.locator('.statusbar-item[id*="rust-type-search"]', { hasText: 'Types' });
  }

  get code() {
    return this.page.locator('.editor-group-container.active .editor-instance .monaco-editor[data-uri]').first();
  }

  /** `Mod` is Cmd on macOS, and Ctrl elsewhere. */
  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key.replace('Mod', 'ControlOrMeta'));
  }

  row(text: string | RegExp) {
    return this.page.locator('.quick-input-list .monaco-list-row:visible', { hasText: text }).first();
  }

  /** The quick pick's rows on screen, from the top. */
  rows() {
    return this.page.locator('.quick-input-list .monaco-list-row:visible').evaluateAll((rows) =>
      rows
        .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
        .map((row) => ({
          label: row.querySelector('.label-name')?.textContent?.trim() ?? '',
          description: row.querySelector('.label-description')?.textContent ?? '',
          detail: row.querySelector('.quick-input-list-label-meta')?.textContent ?? '',
          focused: row.classList.contains('focused'),
        })),
    );
  }

  async run(title: string) {
    await this.choose(
      `>${title}`,
      this.page.locator('.quick-input-list .label-name').getByText(title, { exact: true }),
    );
  }

  /** `file` starts at the folder that holds the crates. */
  async openFile(file: string, line = 1, column = 1) {
    await this.choose(`${join(this.folder, file)}:${line}:${column}`, this.row(basename(file)));
    await this.expectCursor(file, line);
  }

  /** Opens a file with the cursor before `text`. */
  async openAt(file: string, text: string) {
    const { line, column } = placeOf(this.read(file), text);
    await this.openFile(file, line, column);
  }

  /** Moves the cursor within the open file. */
  goTo(line: number, column: number) {
    return eventually(async () => {
      await this.press('Control+g');
      await this.input.fill(`:${line}:${column}`, TRY);
      await this.press('Enter');
      await this.input.waitFor({ state: 'hidden', ...TRY });
      await this.expectPlace(line, column);
    });
  }

  /** Pastes over all of the focused file, and waits until the text is there. */
  replaceText(text: string) {
    const lines = text.split('\n');
    const last = lines[lines.length - 1];
    return eventually(async () => {
      await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
      await this.press('Mod+A', 'Mod+V');
      await this.page.locator('.tab.active.dirty').waitFor(TRY);
      await this.expectLine(last, TRY.timeout);
      await this.expectPlace(lines.length, last.length + 1);
    });
  }

  /** Waits until the cursor's line reads as given. */
  expectLine(expected: string | RegExp, patience = PATIENCE_MS) {
    return eventually(async () => {
      const line = await this.code.evaluate((code) => {
        const { top } = code.querySelector('.cursor')!.getBoundingClientRect();
        const lines = [...code.querySelectorAll('.view-lines > .view-line')];
        return lines
          .find((line) => Math.abs(line.getBoundingClientRect().top - top) < 5)!
          .textContent!.replaceAll('\u00a0', ' ');
      });
      if (typeof expected === 'string') assert.equal(line, expected);
      else assert.match(line, expected);
    }, patience);
  }

  /** Waits until the status bar's count of errors passes the check. */
  expectErrors(accepts: (count: number) => boolean) {
    return eventually(async () => {
      const count = parseInt((await this.page.locator('[id="status.problems"]').innerText(TRY)).replace(/^\D+/, ''));
      assert.ok(accepts(count), `There are ${count} errors.`);
    });
  }

  async openPalette() {
    await this.run('Rust Type Search: Search by type signature');
    await this.expectPalette('');
  }

  /** Pastes the query, so that any rows that appear are those of all of it. */
  async search(query: string) {
    await this.openPalette();
    await this.page.keyboard.insertText(query);
  }

  async expectPalette(query: string) {
    await this.page.getByPlaceholder('Types you have').waitFor();
    await eventually(async () => assert.equal(await this.input.inputValue(), query));
  }

  async cursor() {
    const uri = await this.code.getAttribute('data-uri', TRY);
    const place = await this.page.locator('[id="status.editor.selection"]').innerText(TRY);
    const [line, column] = place.match(/\d+/g)!.map(Number);
    return { file: decodeURIComponent(new URL(uri!).pathname), line, column };
  }

  expectCursor(file: string, line: number, column?: number) {
    return eventually(async () => {
      const cursor = await this.cursor();
      assert.ok(cursor.file.endsWith(file), `${cursor.file} is not ${file}`);
      assert.deepEqual([cursor.line, cursor.column], [line, column ?? cursor.column]);
      assert.equal(await this.input.isVisible(), false);
    });
  }

  tabs() {
    return this.page.locator('.tabs-container .tab').evaluateAll((tabs) => tabs.map((tab) => tab.dataset.resourceName));
  }

  /** Saves the open file, until what is on disk passes the check. */
  expectSaved(file: string, check: (text: string) => void) {
    return eventually(async () => {
      // A save still under way would clash with the test putting the file back.
      const unsaved = this.page.locator('.tab.active.dirty');
      if (await unsaved.isVisible()) await this.press('Mod+S');
      await unsaved.waitFor({ state: 'hidden', ...TRY });
      check(this.read(file));
    });
  }

  read(file: string) {
    return readFileSync(join(this.folder, file), 'utf8');
  }

  write(file: string, text: string) {
    writeFileSync(join(this.folder, file), text);
  }

  setSettings(settings: object) {
    this.write('shop/.vscode/settings.json', JSON.stringify(settings));
  }

  /** The editor's log files whose names end in this way: by default, the extension's output channel. */
  log(name = 'Rust Type Search.log') {
    const logs = join(this.home, 'data/logs');
    const files = readdirSync(logs, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith(name));
    return files
      .sort()
      .map((file) => readFileSync(join(logs, file), 'utf8'))
      .join('');
  }

  /** Kills the search server, once it is one that has not been killed before. */
  async killServer() {
    const pid = await eventually(() => {
      const latest = Number([...this.log().matchAll(/runs as process (\d+)/g)].at(-1)![1]);
      assert.notEqual(latest, this.killedServer);
      return latest;
    });
    process.kill((this.killedServer = pid), 'SIGKILL');
  }

  /** Waits for a row that indexing, which gives way to all else on the machine, has yet to bring or take away. */
  waitForIndexedRow(text: string, state: 'visible' | 'hidden' = 'visible') {
    return this.row(text).waitFor({ state, timeout: INDEXING_PATIENCE_MS });
  }

  async waitUntilIndexed() {
    await this.statusItem.locator('.codicon-search, .codicon-warning').waitFor({ timeout: INDEXING_PATIENCE_MS });
  }

  /** The search panel's page, which is two frames down. */
  panel(): Promise<FrameLocator> {
    return eventually(async () => {
      const page = this.page
        .frameLocator('iframe.webview.ready[src*="rust-type-search"]')
        .frameLocator('#active-frame');
      await page.locator('.query-box').waitFor(TRY);
      return page;
    });
  }

  /** Where `word` stands on screen, within the first line that holds `context`. */
  locate(word: string, context = word) {
    return eventually(() =>
      this.code
        .locator('.view-lines')
        .first()
        .evaluate(
          (lines, [word, context]) => {
            const line = [...lines.children].find((line) =>
              line.textContent!.replaceAll('\u00a0', ' ').includes(context),
            )!;
            let offset = line.textContent!.replaceAll('\u00a0', ' ').indexOf(context) + context.indexOf(word);
            const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
            while (texts.nextNode() && offset >= texts.currentNode.textContent!.length)
              offset -= texts.currentNode.textContent!.length;
            const range = new Range();
            range.setStart(texts.currentNode, offset);
            range.setEnd(texts.currentNode, offset + 1);
            const { right, top, height } = range.getBoundingClientRect();
            return { x: right - 1, y: top + height / 2 };
          },
          [word, context],
        ),
    );
  }

  /** Rests the mouse on a word until its hover passes the check. */
  hover(word: string, context: string, check: (text: string) => void) {
    const hover = this.page.locator('.editor-instance .monaco-hover:visible').first();
    return eventually(async () => {
      const { x, y } = await this.locate(word, context);
      await this.press('Escape');
      // The editor keeps a hover's answer until the mouse has been on another line.
      const code = (await this.code.boundingBox())!;
      await this.page.mouse.move(code.x + code.width - 30, y + 60, { steps: 2 });
      await hover.waitFor({ state: 'hidden', ...TRY });
      await this.page.mouse.move(x, y, { steps: 2 });
      await hover.waitFor(TRY);
      await eventually(async () => check(await hover.innerText(TRY)), 1000);
      return hover;
    });
  }

  /** Leaves shop/src/lib.rs as the only open file, and nothing in front of it. */
  async reset() {
    await this.press('Escape');
    await this.page.locator('.statusbar').click({ position: { x: 600, y: 10 } });
    await this.input.waitFor({ state: 'hidden' });
    await eventually(async () => {
      if ((await this.tabs()).length > 0) await this.run('View: Revert and Close Editor');
      assert.deepEqual(await this.tabs(), []);
    });
    await this.openFile('shop/src/lib.rs');
  }

  private expectPlace(line: number, column: number) {
    return eventually(async () => assert.deepEqual(Object.values(await this.cursor()).slice(1), [line, column]), 2000);
  }

  /** While the window is still loading it may lack the row, or take the focus away, so this tries again. */
  private choose(text: string, row: ReturnType<Page['locator']>) {
    return eventually(async () => {
      await this.press('F1');
      await this.input.fill(text, TRY);
      await row.first().click(TRY);
    });
  }
}

/** 1-based. */
export function placeOf(source: string, text: string) {
  assert.ok(source.includes(text), `${text} is not in the file`);
  const lines = source.slice(0, source.indexOf(text)).split('\n');
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}
