import assert from 'node:assert/strict';
import { type CodeAction, ErrorCodes, type TextEdit } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { type InsertAnswer, Method } from '../../server/protocol';
import { Sandbox, useSandboxes } from '../workspace/sandbox';
import { startClient, uriOf } from './client';

describe('code actions, for any editor', () => {
  useSandboxes();

  async function start() {
    const box = new Sandbox().withStd();
    const client = await startClient(box);
    await client.idle();
    const { connection } = client;
    const uri = uriOf(box.path('open.rs'));
    let version = 0;
    await connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'rust', version, text: '' },
    });

    /** Each diagnostic is a source and a message, and marks what is between `«` and `»`. */
    async function actionsAt(code: string, ...errors: [string, string, object?][]) {
      const text = code.replace(/[«»]/g, '');
      const document = TextDocument.create(uri, 'rust', ++version, text);
      await connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
      const range = { start: document.positionAt(code.indexOf('«')), end: document.positionAt(code.indexOf('»') - 1) };
      const diagnostics = errors.map(([source, message, more]) => ({ range, source, message, ...more }));
      const params = { textDocument: { uri }, range, context: { diagnostics } };
      const actions = await connection.sendRequest<CodeAction[]>('textDocument/codeAction', params);
      return actions.map((action) => ({
        ...action,
        after: TextDocument.applyEdits(document, action.edit!.changes![uri] as TextEdit[]),
      }));
    }
    return { client, uri, actionsAt };
  }

  it('mends a mismatch or fills a hole with one edit, and repeats no fix', async () => {
    const { client, uri, actionsAt } = await start();
    assert.deepEqual(client.capabilities.codeActionProvider, { codeActionKinds: ['quickfix'] });
    const error: [string, string] = ['rust-analyzer', 'expected Vec<char, Global>, found &str'];
    const actions = await actionsAt('/* 🦀 */ fn f(s: &str) -> Vec<char> {\r\n s.«trim»() }', error);
    assert.ok(actions.length <= 3);
    assert.match(actions[0].title, /^Replace with `s\.trim\(\)\.chars\(\)\.collect.*\(\)`$/);
    assert.match(actions[0].after, /\{\r\n s\.trim\(\)\.chars\(\)\.collect.*\(\) \}$/);
    assert.deepEqual(
      actions
        .map(({ isPreferred }) => isPreferred)
        .slice(1)
        .filter(Boolean),
      [],
    );

    const [imported] = await actionsAt('fn f() { wait(«5») }', ['rust-analyzer', 'expected Duration, found i32']);
    assert.match(imported.after, /^use std::time::Duration;\n\nfn f\(\) \{ wait\(Duration::from_\w+\(5\)\) \}$/);
    const [filled] = await actionsAt('fn f(verbose: bool, text: &str) -> Vec<char> { «todo»!() }');
    assert.match(filled.after, /\{ text\.chars\(\)\.collect.*\(\) \}$/);
    const [wrapped] = await actionsAt('fn f(size: u64) -> std::io::Result<u64> { «todo»!() }');
    assert.match(wrapped.after, /\{ Ok\(size\) \}$/);
    const [named] = await actionsAt('struct U { id: u8 } fn f(id: u8, age: u8) -> U { U { id: «_» } }');
    assert.match(named.after, /U \{ id: id \}/);

    const titles = async (...errors: [string, string, object?][]) =>
      (await actionsAt('fn f(s: &str) -> String { «s» }', ...errors)).map(({ title }) => title).join();
    const rustc = 'mismatched types\nexpected `String`, found `&str`';
    const end = { line: 0, character: 27 };
    const relatedInformation = [{ location: { uri, range: { start: end, end } }, message: 'try this: `.to_string()`' }];
    assert.match(await titles(['rustc', rustc]), /to_string|to_owned/);
    assert.doesNotMatch(await titles(['rustc', rustc, { relatedInformation }]), /to_string|to_owned|String::from/);
    assert.doesNotMatch(await titles(['rust-analyzer', 'expected String, found &str']), /to_string|to_owned/);

    const inImpl = await actionsAt('impl From<u8> for u64 { fn from(n: u8) -> u64 { «n» } }', [
      'rust-analyzer',
      'expected u64, found u8',
    ]);
    assert.deepEqual(inImpl.map(({ title }) => /from|into/.test(title)).slice(0, 1), [false]);

    const borrowed = await actionsAt('fn f(s: String) -> &str { «s» }', [
      'rustc',
      'mismatched types\nexpected `&str`, found `String`',
    ]);
    assert.deepEqual(
      borrowed.filter(({ title }) => /&s|as_str/.test(title)),
      [],
    );
  });

  it("leaves out a suggestion of rustc's only where the menu has it", async () => {
    const { uri, actionsAt } = await start();
    const titles = async (code: string) => {
      const end = { line: 0, character: code.replace(/[«»]/g, '').indexOf('age }') + 'age'.length };
      const message = 'you can convert a `u32` to a `u64`: `.into()`';
      const relatedInformation = [{ location: { uri, range: { start: end, end } }, message }];
      const range = { start: { line: 0, character: end.character - 'age'.length }, end };
      const error = 'mismatched types\nexpected `u64`, found `u32`';
      return (await actionsAt(code, ['rustc', error, { range, relatedInformation }])).map(({ title }) => title);
    };
    assert.match((await titles('fn f(age: u32) -> u64 { «a»ge }')).join(), /u64::from\(age\)/);
    assert.deepEqual(await titles('fn f(age: u32) -> u64 { «age» }'), ['Replace with `age as u64`']);
  });

  it('fills a hole with the usual closure', async () => {
    const { actionsAt } = await start();
    const [filled] = await actionsAt('fn f(names: &[String], verbose: bool) -> Vec<&str> { «todo»!() }');
    assert.match(filled.title, /as_str/);
  });

  it('offers nothing, and raises no error, where no edit is safe', async () => {
    const { client, uri, actionsAt } = await start();
    const error: [string, string] = ['rust-analyzer', 'expected Vec<char>, found &str'];
    const unsafe = [
      'fn f(s: &str) -> Vec<char> { let = ; «s» }',
      'fn f(s: &str) -> Vec<char> { «s»',
      `fn f(s: &str) -> Vec<char> { «s» }${'\n// generated'.repeat(80_000)}`,
      'const fn f(s: &str) -> Vec<char> { «s» }',
      'fn f(s: &str) -> Vec<char> { «s».chars().collect() }',
      'fn f(s: &str) -> Vec<char> { «V»ec::from(s) }',
    ];
    for (const code of unsafe) assert.deepEqual(await actionsAt(code, error), [], code.slice(0, 60));
    assert.deepEqual(
      await actionsAt('fn f(s: Strnig) -> Vec<u8> { «s» }', ['rust-analyzer', 'expected Vec<u8>, found Strnig']),
      [],
    );

    const insert = (params: object) => client.connection.sendRequest<InsertAnswer>(Method.insert, params);
    const request = { query: '', insertion: { parts: ['g()'], imports: [] } };
    assert.match(
      JSON.stringify(await insert({ ...request, place: { uri, version: 0, start: 0, end: 0 } })),
      /has just changed/,
    );
    await assert.rejects(insert(request), { code: ErrorCodes.InvalidParams, message: /"place"/ });
    await assert.rejects(insert({}), { code: ErrorCodes.InvalidParams, message: /"insertion"/ });
  });
});
