import assert from 'node:assert/strict';
import type { FrameLocator } from 'playwright-core';
import { useSharedEditor } from './harness/session';
import { eventually, INDEXING_PATIENCE_MS } from './harness/wait';
import { placeOf, type Workbench } from './harness/workbench';

describe('the panel', function () {
  this.timeout(INDEXING_PATIENCE_MS);
  let editor: Workbench;
  let panel: FrameLocator;
  useSharedEditor((shared) => (editor = shared));

  const box = () => panel.getByRole('combobox', { name: 'Search by type signature' });
  const result = (text: string) => panel.locator('.result', { hasText: text }).first();
  const paths = () => panel.locator('.result .path').allTextContents();
  const expectQuery = (query: string) => eventually(async () => assert.equal(await box().inputValue(), query));
  const expectFocus = (selector: string) => panel.locator(`${selector}:focus`).waitFor();

  async function search(query: string) {
    await editor.run('Rust Type Search: Open the search panel');
    panel = await editor.panel();
    await expectFocus('textarea');
    await box().fill('');
    await editor.page.keyboard.type(query);
    await panel.locator('.results[aria-busy="false"]').waitFor({ state: 'attached' });
  }

  async function openDocs(query: string, path: string) {
    await search(query);
    await result(path).focus();
    await editor.press('Space');
    await expectFocus('.docs');
    return panel.locator('.docs');
  }

  after(() => editor?.run('View: Show Explorer'));

  it("takes the palette's query with one button", async () => {
    await editor.search('Grams -> Ounces');
    await editor.page.getByLabel('Open in the Search Panel').click();
    panel = await editor.panel();
    await expectQuery('Grams -> Ounces');
    await result('units::to_ounces').waitFor();
  });

  it('starts with examples and a syntax card', async () => {
    await search('');
    await panel.getByText('Type variables').waitFor();
    await panel.locator('.examples').getByRole('button', { name: '-> Duration' }).click();
    await expectQuery('-> Duration');
    await box().fill('&str -> Vec<char>');
    await result('str::chars → Iterator::collect').locator('.badge', { hasText: 'chain' }).waitFor();
    await panel.getByRole('link', { name: 'str::chars' }).first().click();
    await panel
      .locator('.docs')
      .getByRole('heading', { name: /str::\s*chars/ })
      .waitFor();
  });

  it('shows how a result fits: the match, the marked parts, the variables and the call', async () => {
    await search('Vec<String> -> usize');
    const row = result('Vec::len');
    assert.equal(await row.locator('.badge').innerText(), 'adapted');
    assert.ok((await row.locator('mark').allInnerTexts()).includes('usize'));
    assert.match(await row.locator('.notes').innerText(), /T = String/);
    assert.match(await row.locator('.heading .expression').innerText(), /^\w+\.len\(\)$/);
    assert.match((await row.getAttribute('aria-label'))!, /^\w+\.len\(\), std::vec::Vec::len, adapted match, .*fn len/);
  });

  it("goes to the definition of an expression's item, by mouse or by keyboard", async () => {
    const { line, column } = placeOf(editor.read('shop/src/lib.rs'), 'total');
    const link = () => result('print_receipt').getByRole('link', { name: 'Basket::total' });
    await search('&Basket -> Receipt');
    await link().click({ modifiers: ['ControlOrMeta'] });
    await editor.expectCursor('shop/src/lib.rs', line, column);
    await editor.openFile('shop/src/till.rs');
    await search('&Basket -> Receipt');
    await link().press('ControlOrMeta+Enter');
    await editor.expectCursor('shop/src/lib.rs', line, column);
  });

  it('underlines a fault in place, and offers a correction to click', async () => {
    await search('Vec<u8>> -> u8');
    assert.equal(await panel.locator('.fault').textContent(), '>');
    assert.match(await panel.getByRole('status').innerText(), /Column 8: /);
    await box().fill('Gramss -> Ounces');
    await panel.getByRole('status').getByRole('button', { name: 'Grams', exact: true }).click();
    await expectQuery('Grams -> Ounces');
  });

  it('completes type names', async () => {
    await search('Grams -> Ounc');
    await panel.getByRole('option', { name: 'Ounces units::Ounces' }).waitFor();
    await editor.press('Tab');
    await expectQuery('Grams -> Ounces');
  });

  it('searches for a type that is clicked, and has three tabs for it', async () => {
    await search('Price -> Receipt');
    await result('print_receipt').getByRole('link', { name: 'Receipt' }).click();
    await panel.getByRole('tab', { name: 'Return it 1' }).click();
    assert.match(await box().inputValue(), /Receipt$/);
    await eventually(async () => assert.deepEqual(await paths(), ['shop::till::print_receipt']));
    await editor.press('ArrowRight');
    await panel.getByRole('tab', { name: /^Names \d+/, selected: true }).waitFor();
    assert.equal((await paths())[0], 'shop::till::Receipt');
  });

  it('links a type to its traits, and a trait to its implementors', async () => {
    const docs = await openDocs('struct:Duration', 'std::time::Duration');
    await docs.getByRole('button', { name: 'Implemented traits' }).click();
    await expectQuery('impl _ for std::time::Duration');
    await panel.getByText('Blanket impls', { exact: true }).waitFor();
    await result('impl Default for Duration').getByRole('link', { name: 'Default' }).click();
    await result('std::default::Default').getByRole('button', { name: 'Implementors' }).click();
    await expectQuery('impl std::default::Default for _');
    await result('impl Default for String').waitFor();
  });

  it('filters by scope and by crate', async () => {
    await search('Grams ->');
    const expectOnly = (crate: string) =>
      eventually(async () =>
        assert.deepEqual([...new Set((await paths()).map((path) => path.split('::')[0]))], [crate]),
      );
    await panel.getByLabel('Crate', { exact: true }).selectOption('units');
    await expectOnly('units');
    await panel.getByLabel('Crate', { exact: true }).selectOption('');
    await box().fill('-> u32');
    await panel.getByLabel('Scope').selectOption('Workspace');
    await box().fill('&Basket ->');
    await expectOnly('shop');
    await panel.getByLabel('Scope').selectOption('Everywhere');
  });

  it('loads more on scrolling, and keeps its place while hidden', async () => {
    await search('&str ->');
    const first = await paths();
    await panel.locator('.result').last().scrollIntoViewIfNeeded();
    await eventually(async () => assert.ok((await paths()).length > first.length));
    const scrollTop = () => panel.locator('.scroller').evaluate((scroller) => Math.round(scroller.scrollTop));
    const before = await scrollTop();
    assert.ok(before > 0);

    await editor.run('View: Show Explorer');
    await editor.page.locator('iframe.webview').waitFor({ state: 'detached' });
    await editor.run('Rust Type Search: Open the search panel');
    panel = await editor.panel();
    await expectQuery('&str ->');
    await eventually(async () => assert.equal(await scrollTop(), before));
  });

  it('works by keyboard alone: results, definition and history', async () => {
    await search('Price -> Receipt');
    await editor.press('Escape', 'ArrowDown');
    await expectFocus('.result');
    await editor.press('Enter');
    const { line, column } = placeOf(editor.read('shop/src/till.rs'), 'print_receipt');
    await editor.expectCursor('shop/src/till.rs', line, column);
    await search('');
    await editor.press('ArrowUp');
    await expectQuery('Price -> Receipt');
    await editor.press('ArrowDown');
    await expectQuery('');
  });

  it('previews a clicked result, and inserts its call where the user came from', async () => {
    // Code is inserted only where an expression can stand, so the function's body is emptied for it.
    await editor.openFile('shop/src/till.rs', 10, 5);
    await editor.press('Shift+End', 'Delete');
    await search('Grams -> Ounces');
    await result('to_ounces').locator('.path').click();
    await editor.expectCursor('units/src/lib.rs', placeOf(editor.read('units/src/lib.rs'), 'to_ounces').line);
    await result('to_ounces').hover();
    await result('to_ounces').getByRole('button', { name: 'Insert the Code' }).click();
    await editor.page.locator('.tab.active.dirty', { hasText: 'till' }).waitFor();
    await editor.code.locator('.view-line', { hasText: 'to_ounces(grams)' }).waitFor();
    await editor.code.and(editor.page.locator('.focused')).waitFor();
    await editor.page.keyboard.type('w');
    await editor.code.locator('.view-line', { hasText: 'to_ounces(w)' }).waitFor();
  });

  it('renders docs, follows their links, and goes back', async () => {
    const docs = await openDocs('&Basket -> Price', 'Basket::total');
    await docs.getByRole('heading', { name: 'Returns' }).waitFor();
    await docs.locator('.markdown').getByRole('link', { name: 'Price' }).click();
    await docs.getByText('What the customer pays').waitFor();
    await editor.press('Escape');
    await docs.getByRole('link', { name: 'weight' }).press('Enter');
    await docs.getByText('A metric weight').waitFor();
    await editor.press('Escape', 'Escape');
    await expectFocus('.result');
  });

  it('shows hostile docs harmlessly', async () => {
    const requests: string[] = [];
    editor.page.on('request', (request) => requests.push(request.url()));
    const docs = (await openDocs('Bait -> Bait', 'spring_trap')).locator('.markdown');
    await docs.getByText("<script>document.body.dataset.owned = 'script'</script>").waitFor();
    assert.equal(await docs.locator('script, img, iframe, style, [data-action], [onerror]').count(), 0);
    const addresses = await docs.locator('a').evaluateAll((links) => links.map((link) => link.getAttribute('href')));
    assert.deepEqual(addresses, ['https://example.invalid/page']);
    assert.equal(await panel.locator('body').getAttribute('data-owned'), null);
    assert.deepEqual(
      requests.filter((url) => url.includes('.invalid')),
      [],
    );
    const policy = await panel.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content');
    assert.match(policy!, /^default-src 'none';/);
    assert.doesNotMatch(policy!, /unsafe|img-src/);
  });

  it('shows a hostile query as text', async () => {
    await search('<img src=x onerror=alert(1)>');
    await panel.locator('.fault').waitFor();
    assert.equal(await panel.locator('img').count(), 0);
  });
});
