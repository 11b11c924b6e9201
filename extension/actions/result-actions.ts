import * as vscode from 'vscode';
import type { SearchResult } from '../../server/protocol';
import type { Memory } from '../memory';
import { withoutLinks } from '../plain-text';
import type { SearchServer } from '../search-server';
import { confirm } from '../status/confirm';
import { type Action, textToCopy } from '../../common/actions';
import { isOneItem } from '../../common/expression';
import { findDefinition, showDefinition } from './definition';
import { insertCall } from './insert-call';
import type { Workplace } from './workplace';

export interface ActionSource {
  query: string;
  /** The user is looking through a list, and stays in it. */
  browsing?: boolean;
}

export class ResultActions {
  constructor(
    private readonly server: SearchServer,
    private readonly memory: Memory,
    private readonly workplace: Workplace,
    private readonly showDocs: (result: SearchResult, query: string) => Promise<void>,
  ) {}

  async run(action: Action, result: SearchResult, source: ActionSource): Promise<void> {
    this.memory.addQuery(source.query);
    // A glance is no choice.
    if (!source.browsing && action !== 'docs') this.memory.addPick(result.path);
    try {
      await this.perform(action, result, source);
    } catch (error) {
      void vscode.window.showWarningMessage(withoutLinks(error instanceof Error ? error.message : String(error)));
    }
  }

  private async perform(action: Action, result: SearchResult, { query, browsing }: ActionSource): Promise<void> {
    switch (action) {
      case 'definition':
      case 'side': {
        const definition = await findDefinition(this.server, result);
        if (!definition) return this.showDocs(result, query);
        const viewColumn = action === 'side' ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
        const options = { viewColumn, preserveFocus: browsing, preview: browsing === true };
        return this.workplace.lookAt(definition.document, definition.range.start, () =>
          showDefinition(definition, options),
        );
      }
      case 'docs':
        return this.showDocs(result, query);
      case 'insert': {
        const place = this.workplace.current;
        if (!result.insertion) throw new Error(`There is no call to insert for the ${result.kind} ${result.path}.`);
        if (place?.document.languageId !== 'rust') throw new Error('Open a Rust file to insert the call into.');
        return insertCall(this.server, await this.workplace.enter(place), query, result.insertion);
      }
      case 'copy':
        await vscode.env.clipboard.writeText(textToCopy(result));
        confirm(isOneItem(result) ? 'Copied the path' : 'Copied the expression');
        return;
      case 'web':
        if (!result.docsUrl?.startsWith('https://')) throw new Error(`${result.path} has no published documentation.`);
        await vscode.env.openExternal(vscode.Uri.parse(result.docsUrl));
    }
  }
}
