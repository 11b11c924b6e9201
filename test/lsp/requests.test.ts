import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  CancellationTokenSource,
  createMessageConnection,
  ErrorCodes,
  LSPErrorCodes,
  type SymbolInformation,
  SymbolKind,
} from 'vscode-languageserver/node';
import { type Completions, type ItemDetails, Method } from '../../server/protocol';
import { crate, problemCodes, ROOT, Sandbox, until, useSandboxes } from '../workspace/sandbox';
import { startClient, uriOf } from './client';

describe("the language server's requests", () => {
  useSandboxes();

  it('searches, completes, describes and lists symbols, then shuts down', async () => {
    const code = 'pub struct Recipe;\n/// Counts portions.\npub fn portions(_: &Recipe) -> u32 { 4 }';
    const box = new Sandbox(crate('app', { code })).withStd();
    const client = await startClient(box);
    const { connection } = client;
    const status = await client.idle();
    assert.deepEqual([status.done, status.total, status.std?.source, status.problems], [4, 4, 'toolchain', []]);

    const [first] = (await client.search('&Recipe -> u32')).results;
    assert.equal(first.path, 'app::portions');
    const details = await connection.sendRequest<ItemDetails>(Method.describe, { id: first.id });
    assert.equal(details.docs, 'Counts portions.');
    const completions = await connection.sendRequest<Completions>(Method.complete, { query: '&Recip', offset: 6 });
    assert.equal(completions.items[0].text, 'Recipe');

    assert.equal(client.capabilities.workspaceSymbolProvider, true);
    const [symbol] = await connection.sendRequest<SymbolInformation[]>('workspace/symbol', { query: '&Recipe -> u32' });
    assert.equal(symbol.name, 'app::portions');
    const range = { start: { line: 2, character: 7 }, end: { line: 2, character: 15 } };
    assert.deepEqual(symbol.location, { uri: uriOf(box.path('src/lib.rs')), range });

    const [recipe] = await connection.sendRequest<SymbolInformation[]>('workspace/symbol', { query: 'app::Recipe' });
    assert.equal(recipe.kind, SymbolKind.Class, 'this client does not list Struct among its kinds');

    await connection.sendRequest('shutdown');
    await assert.rejects(client.search('Recipe'), { code: ErrorCodes.InvalidRequest });
    await connection.sendNotification('exit');
    assert.deepEqual(await once(client.server, 'exit'), [0, null]);
  });

  it('refuses requests until it is initialized, and then gives the symbol kinds that the client lists', async () => {
    const server = new Sandbox().withStd().start(['lsp']);
    const connection = createMessageConnection(server.stdout, server.stdin);
    connection.listen();
    const symbols = () => connection.sendRequest<SymbolInformation[]>('workspace/symbol', { query: 'std::vec::Vec' });
    await assert.rejects(symbols(), { code: -32002 });
    await assert.rejects(connection.sendRequest('shutdown'), { code: -32002 });
    const capabilities = { workspace: { symbol: { symbolKind: { valueSet: [SymbolKind.Struct] } } } };
    const initialize = () => connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities });
    await initialize();
    await assert.rejects(initialize(), { code: ErrorCodes.InvalidRequest });
    await connection.sendNotification('initialized', {});
    assert.equal((await until('std is searchable', async () => (await symbols())[0])).kind, SymbolKind.Struct);
    connection.dispose();
  });

  it('drops the queries that were overtaken, and answers the last', async () => {
    const client = await startClient(new Sandbox().withStd());
    await client.idle();
    const outcomes = [];
    // Held back and sent in one piece, as if they had piled up behind a slow query.
    const write = client.server.stdin.write.bind(client.server.stdin);
    const held: Buffer[] = [];
    client.server.stdin.write = (data, ...rest) => (held.push(Buffer.from(data)), rest.at(-1)(), true);
    for (const query of ['Opt', 'Option', 'Option::m']) {
      const source = new CancellationTokenSource();
      outcomes.push(client.connection.sendRequest(Method.search, { query }, source.token).catch(({ code }) => code));
      source.cancel();
    }
    const last = client.search('Option::map');
    await until('all are written', () => held.some((data) => data.includes('Option::map')));
    write(Buffer.concat(held));
    assert.deepEqual(await Promise.all(outcomes), Array(3).fill(LSPErrorCodes.RequestCancelled));
    assert.equal((await last).results[0].path, 'std::option::Option::map');
  });

  it('names what is wrong with a request or a setting, and carries on', async () => {
    const settings = { features: 'serde', cargoEnv: { A: 1 } } as never;
    const client = await startClient(new Sandbox().withStd(), { settings, workspaceSymbols: false });
    assert.equal(client.capabilities.workspaceSymbolProvider, false);
    await assert.rejects(client.connection.sendRequest(Method.search, {}), {
      code: ErrorCodes.InvalidParams,
      message: /"query"/,
    });
    const status = await client.idle();
    assert.deepEqual(problemCodes(status), ['bad-setting', 'bad-setting', 'no-project']);
    assert.match(status.problems[0].message, /features must be a list/);
    assert.ok(await client.has('std::option::Option::map'));
  });

  it('has every method in its documentation', () => {
    const page = readFileSync(join(ROOT, 'docs', 'protocol.md'), 'utf8');
    assert.deepEqual(
      Object.values(Method).filter((method) => !page.includes(`\`${method}\``)),
      [],
    );
  });
});
