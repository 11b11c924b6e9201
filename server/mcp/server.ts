// The MCP server: the search as tools for coding agents, on stdio. To add a tool, write its file and list it here.
import { type CallToolResult, McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { indexCaveats, withCaveats } from '../../common/agent-text';
import { version } from '../../package.json';
import { messageOf } from '../project/problem';
import { FreshIndex, type FreshIndexOptions } from './fresh-index';
import type { Tool } from './tool';
import { docsTool } from './tools/docs';
import { implsTool } from './tools/impls';
import { searchTool } from './tools/search';
import { suggestTool } from './tools/suggest';

const TOOLS: Tool[] = [searchTool, docsTool, implsTool, suggestTool];

export function serve(options: FreshIndexOptions): void {
  const index = new FreshIndex(options);
  // The client has gone. Exiting also ends any cargo that still runs.
  process.stdin.once('end', () => void index.stop().finally(() => process.exit()));
  serveStdio(() => {
    const server = new McpServer({ name: 'rust-type-search', version });
    for (const tool of TOOLS) {
      const { description, input: inputSchema } = tool;
      const annotations = { readOnlyHint: true, openWorldHint: false };
      server.registerTool(tool.name, { description, inputSchema, annotations }, (args) => call(tool, args, index));
    }
    return server;
  });
}

async function call(tool: Tool, args: Record<string, unknown>, index: FreshIndex): Promise<CallToolResult> {
  const project = await index.current();
  const reply = (text: string, isError: boolean): CallToolResult => ({
    content: [{ type: 'text', text: withCaveats(text, indexCaveats(project.status)) }],
    isError,
  });
  try {
    return reply(await tool.run(args, project), false);
  } catch (error) {
    return reply(messageOf(error), true);
  }
}
