// The text of the editor's open files, each parsed when it is first asked for.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { DidChangeTextDocumentParams, TextDocumentItem } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { loadParser, MAX_SOURCE_LENGTH, SourceFile } from '../source/syntax';

/** A request that waits for the editor may still be reading a tree that an edit has replaced. */
const RELEASE_DELAY_MILLIS = 10_000;

/** One version of an open file. */
export interface OpenFile {
  /** For positions. Unlike the live document it does not change. */
  document: TextDocument;
  file: SourceFile;
}

export class Documents {
  private readonly open = new Map<string, { live: TextDocument; parsed?: OpenFile }>();

  constructor(private readonly distFolder: string) {}

  opened({ uri, languageId, version, text }: TextDocumentItem): void {
    this.closed(uri);
    this.open.set(uri, { live: TextDocument.create(uri, languageId, version, text) });
  }

  changed({ textDocument: { uri, version }, contentChanges }: DidChangeTextDocumentParams): void {
    const entry = this.open.get(uri);
    if (entry) TextDocument.update(entry.live, contentChanges, version);
  }

  closed(uri: string): void {
    releaseSoon(this.open.get(uri)?.parsed);
    this.open.delete(uri);
  }

  live(uri: string): TextDocument | undefined {
    return this.open.get(uri)?.live;
  }

  /** Parses the file that was opened last, if any is open. */
  async parseLatest(): Promise<boolean> {
    const uri = [...this.open.keys()].at(-1);
    if (uri !== undefined) await this.parsed(uri);
    return uri !== undefined;
  }

  /** Undefined if the file is not open or too long, or no longer at the version that the request was made for. */
  async parsed(uri: string, version = this.live(uri)?.version): Promise<OpenFile | undefined> {
    await loadParser(this.distFolder);
    const entry = this.open.get(uri);
    if (!entry || entry.live.version !== version) return undefined;
    const text = entry.live.getText();
    if (text.length > MAX_SOURCE_LENGTH) return undefined;
    const earlier = entry.parsed;
    if (earlier?.document.version === version) return earlier;
    const file = new SourceFile(text, pathOf(uri), earlier?.file);
    releaseSoon(earlier);
    return (entry.parsed = { document: TextDocument.create(uri, 'rust', version, text), file });
  }
}

export function savedText({ path }: SourceFile): string | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

function releaseSoon(open: OpenFile | undefined): void {
  if (open) setTimeout(() => open.file.release(), RELEASE_DELAY_MILLIS).unref();
}

function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
