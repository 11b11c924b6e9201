// The search as a tool for the editor's language models. In Restricted Mode the server has only std, and says so.
import * as vscode from 'vscode';
import { answerText, DEFAULT_AGENT_LIMIT, indexCaveats, MAX_AGENT_LIMIT, withCaveats } from '../common/agent-text';
import type { SearchServer } from './search-server';
import { searchSettings } from './settings';

/** As declared under `languageModelTools` in package.json. */
export const SEARCH_TOOL = 'rust_type_search';

/** The editor does not hold every caller to the tool's schema. */
type ToolInput = Partial<Record<'query' | 'crate' | 'limit', unknown>>;

export function searchTool(server: SearchServer): vscode.LanguageModelTool<ToolInput> {
  return {
    prepareInvocation: () => ({ invocationMessage: 'Searching Rust crates by type' }),
    async invoke({ input: { query, crate, limit = DEFAULT_AGENT_LIMIT } }, token) {
      if (typeof query !== 'string' || !query.trim()) throw new Error('"query" must be a string that is not empty.');
      if (crate !== undefined && typeof crate !== 'string') throw new Error('"crate" must be a string.');
      if (typeof limit !== 'number' || !Number.isInteger(limit) || limit < 1 || limit > MAX_AGENT_LIMIT)
        throw new Error(`"limit" must be a whole number from 1 to ${MAX_AGENT_LIMIT}.`);
      const answer = await server.search(
        { query, crate: crate || undefined, limit, rich: true, ...searchSettings() },
        token,
      );
      const text = withCaveats(answerText(answer), indexCaveats(server.status));
      return new vscode.LanguageModelToolResult([new vscode.LanguageModelTextPart(text)]);
    },
  };
}
