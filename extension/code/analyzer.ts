// What rust-analyzer knows and our server does not: inferred types, and the full text of rustc's errors.
import * as vscode from 'vscode';
import { CodeActionRequest, type LanguageClient, type Middleware } from 'vscode-languageclient/node';
import type { HoverFacts, HoversParams } from '../../server/protocol';

export function isAnalyzerActive(): boolean {
  return vscode.extensions.getExtension('rust-lang.rust-analyzer')?.isActive === true;
}

/** Empty if the answers take longer than the server will wait. */
export async function askHovers({ uri, offsets, patience }: HoversParams): Promise<HoverFacts[]> {
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri);
  if (!document) return [];
  const ask = async (position: vscode.Position): Promise<HoverFacts> => {
    const run = <T>(command: string): Thenable<T[]> => vscode.commands.executeCommand(command, document.uri, position);
    const [hovers, types] = await Promise.all([
      run<vscode.Hover>('vscode.executeHoverProvider'),
      run<vscode.Location | vscode.LocationLink>('vscode.executeTypeDefinitionProvider'),
    ]);
    return {
      markdown: hovers.flatMap(({ contents }) =>
        contents.map((part) => (typeof part === 'string' ? part : part.value)),
      ),
      typeFiles: types.map((type) => ('uri' in type ? type.uri : type.targetUri).fsPath),
    };
  };
  return Promise.race([
    Promise.all(offsets.map((offset) => ask(document.positionAt(offset)))),
    new Promise<HoverFacts[]>((resolve) => setTimeout(resolve, patience, [])),
  ]);
}

/** Asks for code actions as the client library would, but keeps the `data` of other extensions' diagnostics. */
export function codeActionMiddleware(currentClient: () => LanguageClient): Middleware['provideCodeActions'] {
  return async (document, range, context, token) => {
    const client = currentClient();
    const converter = client.code2ProtocolConverter;
    const diagnostics = context.diagnostics.map((diagnostic) => ({
      ...converter.asDiagnostic(diagnostic),
      data: (diagnostic as { data?: unknown }).data,
    }));
    const params = {
      textDocument: converter.asTextDocumentIdentifier(document),
      range: converter.asRange(range),
      context: { diagnostics, only: context.only && [context.only.value] },
    };
    try {
      const actions = await client.sendRequest(CodeActionRequest.type, params, token);
      return await client.protocol2CodeConverter.asCodeActionResult(actions ?? [], token);
    } catch (error) {
      return client.handleFailedRequest(CodeActionRequest.type, token, error, null, false);
    }
  };
}
