// The SDK's own client, connected to `rust-type-search mcp` in a sandbox.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { type Sandbox, until } from '../workspace/sandbox';

export async function connect(box: Sandbox) {
  const client = new Client({ name: 'test', version: '1.0.0' });
  const args = [join(box.dist, 'cli.js'), 'mcp', '--project', box.project];
  await client.connect(new StdioClientTransport({ command: process.execPath, args, env: box.env as never }));
  box.cleanUps.push(() => client.close());

  const call = async (name: string, args: object, expectsError: boolean) => {
    const { content, isError } = await client.callTool({ name, arguments: { ...args } }, { timeout: 300_000 });
    const text = content.map((part) => (part.type === 'text' ? part.text : '')).join('');
    assert.equal(isError ?? false, expectsError, text);
    return text;
  };
  const ask = (name: string, args: object) => call(name, args, false);
  return {
    client,
    ask,
    /** The text of the tool error that the call must give. */
    refusal: (name: string, args: object) => call(name, args, true),
    whenIndexed: () =>
      until('all is indexed', async () => !(await ask('search', { query: 'u8' })).includes('still being indexed')),
  };
}
