// A bare editor: starts `rust-type-search lsp` in a sandbox and speaks the protocol to it.
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { type Configuration, type IndexStatus, Method, type SearchAnswer } from '../../server/protocol';
import { type Sandbox, until } from '../workspace/sandbox';

export const uriOf = (path: string) => pathToFileURL(path).href;
export const folderOf = (path: string) => ({ uri: uriOf(path), name: path });

export async function startClient(box: Sandbox, configuration: Configuration = {}, folders = [box.project]) {
  const server = box.start(['lsp']);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  box.cleanUps.unshift(() => connection.dispose());
  const statuses: IndexStatus[] = [];
  const client = {
    server,
    connection,
    statuses,
    log: '',
    watchers: [] as string[],

    /** Waits until the latest status is an idle one that the test accepts. */
    idle: (accepts: (status: IndexStatus) => unknown = () => true) =>
      until('the index is as expected', () => {
        const status = statuses.at(-1);
        return status && !status.busy && accepts(status) ? status : undefined;
      }).catch((error) => Promise.reject(new Error(`${error.message}: ${JSON.stringify(statuses.at(-1))}`))),

    search: (query: string, more = {}) => connection.sendRequest<SearchAnswer>(Method.search, { query, ...more }),

    has: async (path: string) => (await client.search(path)).results.some((result) => result.path === path),

    /** Writes files, and reports them as an editor's watcher would. */
    save(files: Record<string, string>) {
      box.write(files);
      const changes = Object.keys(files).map((name) => ({ uri: uriOf(box.path(name)), type: 2 }));
      return connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
    },
  };
  connection.onNotification(Method.status, (status) => void statuses.push(status));
  connection.onNotification('window/logMessage', ({ message }) => void (client.log += `${message}\n`));
  connection.onRequest('client/registerCapability', ({ registrations }) => {
    const watchers = registrations.flatMap(({ registerOptions }) => registerOptions?.watchers ?? []);
    client.watchers.push(...watchers.map(({ globPattern }) => globPattern));
    return null;
  });
  connection.listen();
  const { capabilities } = await connection.sendRequest<{ capabilities: Record<string, unknown> }>('initialize', {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: folders.map(folderOf),
    capabilities: { workspace: { workspaceFolders: true, didChangeWatchedFiles: { dynamicRegistration: true } } },
    initializationOptions: configuration,
  });
  await connection.sendNotification('initialized', {});
  return Object.assign(client, { capabilities });
}
