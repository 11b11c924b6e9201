import * as vscode from 'vscode';
import { Command } from '../commands';
import { readMismatch } from '../rust/compiler-text';
import { asInput } from '../rust/type-query';

/** Offers a search for each place with mismatched types. */
export const conversionFixProvider: vscode.CodeActionProvider = {
  provideCodeActions(_document, _range, { diagnostics }) {
    const fixes: vscode.CodeAction[] = [];
    // Both programs often report one mistake. rustc's types are taken, since it tells two of one name apart.
    const errors = diagnostics
      .filter((diagnostic) => codeOf(diagnostic) === 'E0308' && diagnostic.severity === vscode.DiagnosticSeverity.Error)
      .sort((a, b) => Number(b.source === 'rustc') - Number(a.source === 'rustc'));
    for (const diagnostic of errors) {
      const mismatch = readMismatch(diagnostic.message);
      if (!mismatch || fixes.some((fix) => fix.diagnostics?.[0].range.end.isEqual(diagnostic.range.end))) continue;
      const title = `Find a conversion from ${mismatch.found} to ${mismatch.expected}`;
      const fix = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
      fix.diagnostics = [diagnostic];
      const query = `${asInput(mismatch.found)} -> ${mismatch.expected}`;
      fix.command = { title, command: Command.findConversion, arguments: [query, diagnostic.range] };
      fixes.push(fix);
    }
    return fixes;
  },
};

/** By default rust-analyzer replaces the code of rustc's errors with a link, which leaves only their wording to go by. */
function codeOf({ code, source, message }: vscode.Diagnostic): string {
  const text = String(typeof code === 'object' ? code.value : code);
  const isHidden = source === 'rustc' && !/^E\d{4}$/.test(text);
  return isHidden && /(mismatched|incompatible) types$/m.test(message) ? 'E0308' : text;
}
