import * as vscode from 'vscode';
import { Command } from '../commands';
import { isHoverEnabled } from '../settings';
import { isReadable, sourceOf } from './documents';
import { hoverLine } from './hover-line';

/** Answers from the file's text alone and at once, so that no other hover waits for it. */
export const hoverProvider: vscode.HoverProvider = {
  provideHover(document, position) {
    if (!isHoverEnabled(document) || !isReadable(document)) return undefined;
    const source = sourceOf(document);
    const index = source.tokenAt(document.offsetAt(position));
    if (index < 0) return undefined;
    const hasAnalyzer = vscode.extensions.getExtension('rust-lang.rust-analyzer')?.isActive === true;
    const line = hoverLine(source, index, hasAnalyzer, document.uri.toString());
    if (!line) return undefined;

    const markdown = new vscode.MarkdownString(line, true);
    markdown.isTrusted = { enabledCommands: [Command.search, Command.searchSimilar] };
    const { start, end } = source.tokens[index];
    return new vscode.Hover(markdown, new vscode.Range(document.positionAt(start), document.positionAt(end)));
  },
};
