import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import type { RawSpan } from './format';
import { type Position, SourceText } from './locate-source';
import { codeTokens } from './locate-words';

export type { Position };

/** Columns counted from 0 before this format. */
export const FIRST_FORMAT_WITH_COLUMNS_FROM_1 = 45;

const MAX_SOURCE_BYTES = 64 * 2 ** 20;

/** Sources are read again after this many characters of them, so that a huge crate's are not all held at once. */
const MAX_HELD_CHARACTERS = 96 * 2 ** 20;

/** What stands before the name in nearly every item that is written by hand. */
const USUAL_HEADER =
  /(?:pub(?:\([\w: ]+\))? )?(?:(?:const|async|unsafe|extern(?: "[\w-]+")?) )*(?:(?:fn|struct|enum|trait|type|mod|static) )?/y;
const AFTER_NAME = /[(<,;={]|:(?!:)| [({=]/y;

const DERIVE_ATTRIBUTE = /#\[proc_macro_derive\s*\(\s*(?:r#)?(\p{XID_Continue}+)/uy;

const DECLARING_KEYWORDS = new Set([
  'fn',
  'struct',
  'enum',
  'union',
  'trait',
  'type',
  'mod',
  'static',
  'const',
  'macro',
]);

/** Finds items' names in their source files, since a span starts at `pub` and a jump should land on the name. */
export class NameLocator {
  private readonly files = new Map<string, SourceFile | null>();
  private heldCharacters = 0;
  private readonly firstColumn: number;

  /** `spanRoot` is the folder that relative file names start at; without it they are not read. */
  constructor(
    private readonly spanRoot: string | null,
    formatVersion: number,
  ) {
    this.firstColumn = formatVersion < FIRST_FORMAT_WITH_COLUMNS_FROM_1 ? 0 : 1;
  }

  /**
   * The name's place within the span, or the span's start where it is not there or the file cannot be read.
   * A module's span may be its whole file, in which the same name is another item's.
   */
  locate({ filename, begin, end }: RawSpan, name: string, isModule = false): Position {
    const file = this.file(filename);
    const start = file?.offsetOf(begin[0], begin[1] - this.firstColumn);
    if (!file || start === undefined) return { line: begin[0], column: begin[1] - this.firstColumn + 1 };
    const usual = isModule ? undefined : nameAfterUsualHeader(file.text, start, name);
    if (usual !== undefined) return file.positionOf(usual);
    const limit = file.offsetOf(end[0], end[1] - this.firstColumn) ?? start;
    return file.positionOf(searchName(file, start, limit, name, isModule) ?? start);
  }

  /** A derive macro's span is its function's, and its name stands in an attribute before that. */
  locateDerive(span: RawSpan, name: string): Position {
    const file = this.file(span.filename);
    const start = file?.offsetOf(span.begin[0], span.begin[1] - this.firstColumn);
    if (file && start !== undefined) {
      DERIVE_ATTRIBUTE.lastIndex = Math.max(0, file.text.lastIndexOf('#[proc_macro_derive', start));
      const written = DERIVE_ATTRIBUTE.exec(file.text)?.[1];
      if (written === name) return file.positionOf(DERIVE_ATTRIBUTE.lastIndex - name.length);
    }
    return this.locate(span, name);
  }

  /** The text of a span's file, or null if it cannot be read. */
  source(filename: string): string | null {
    return this.file(filename)?.text ?? null;
  }

  private file(filename: string): SourceFile | null {
    let file = this.files.get(filename);
    if (file === undefined) {
      if (this.heldCharacters > MAX_HELD_CHARACTERS) {
        this.files.clear();
        this.heldCharacters = 0;
      }
      this.files.set(filename, (file = this.read(filename)));
      this.heldCharacters += file?.text.length ?? 0;
    }
    return file;
  }

  private read(filename: string): SourceFile | null {
    if (this.spanRoot === null && !isAbsolute(filename)) return null;
    try {
      const path = resolve(this.spanRoot ?? '', filename);
      // The JSON may come from anywhere, and name a device or a pipe.
      const stats = statSync(path);
      return stats.isFile() && stats.size <= MAX_SOURCE_BYTES ? new SourceFile(readFileSync(path, 'utf8')) : null;
    } catch {
      return null;
    }
  }
}

class SourceFile extends SourceText {
  /** The names in each macro invocation, by its start and end. One invocation may make hundreds of items. */
  readonly invocations = new Map<number, Map<string, NameUse>>();
}

interface NameUse {
  offset: number;
  isDeclared: boolean;
}

function nameAfterUsualHeader(text: string, start: number, name: string): number | undefined {
  USUAL_HEADER.lastIndex = start;
  USUAL_HEADER.test(text);
  const offset = USUAL_HEADER.lastIndex;
  AFTER_NAME.lastIndex = offset + name.length;
  return text.startsWith(name, offset) && AFTER_NAME.test(text) ? offset : undefined;
}

/** In a declaration the name is the last word before any punctuation; a `!` there makes it a macro invocation. */
function searchName(file: SourceFile, start: number, end: number, name: string, isModule: boolean): number | undefined {
  const extent = start * MAX_SOURCE_BYTES + end;
  let names = file.invocations.get(extent);
  let found: number | undefined;
  let previous = '';
  for (const { text, offset, isRaw } of names ? [] : codeTokens(file.text, start, end)) {
    if (text === '!' && previous !== 'macro_rules') {
      file.invocations.set(extent, (names = namesInInvocation(file.text, offset, end)));
      break;
    }
    if (text === name) found = !isModule || previous === 'mod' ? offset : undefined;
    // The colons of `std::thread_local!` do not end the search.
    const inPath = text === ':' && (previous === ':' || file.text[offset + 1] === ':');
    if (!inPath && !/^[!$\p{XID_Continue}]/u.test(text)) break;
    previous = isRaw ? '' : text;
  }
  if (!names) return found;
  const use = names.get(name);
  return isModule && !use?.isDeclared ? undefined : use?.offset;
}

/** For each word, its first use after a keyword such as `fn`, or else its first. */
function namesInInvocation(source: string, start: number, end: number): Map<string, NameUse> {
  const names = new Map<string, NameUse>();
  let isDeclared = false;
  for (const { text, offset, isRaw } of codeTokens(source, start, end)) {
    const known = names.get(text);
    if (!known || (isDeclared && !known.isDeclared)) names.set(text, { offset, isDeclared });
    isDeclared = (!isRaw && DECLARING_KEYWORDS.has(text)) || (isDeclared && (text === 'mut' || text === 'ref'));
  }
  return names;
}
