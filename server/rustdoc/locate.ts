import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { RawSpan } from './format';

/** 1-based, in UTF-16 units. */
export interface Position {
  line: number;
  column: number;
}

/** Finds items' names in their source files, since a span starts at `pub` and a jump should land on the name. */
export class NameLocator {
  private readonly files = new Map<string, string[] | null>();

  /** `spanRoot` is the folder that relative file names start at; without it they are not read. */
  constructor(
    private readonly spanRoot: string | null,
    private readonly formatVersion: number,
  ) {}

  /** The name's place within the span, or the span's start where it is not there or the file cannot be read. */
  locate(span: RawSpan, name: string): Position {
    const start = { line: span.begin[0], column: span.begin[1] + (this.formatVersion < 45 ? 1 : 0) };
    const lines = this.lines(span.filename);
    const last = Math.min(span.end[0], start.line + 20);
    for (let line = start.line; lines && line <= last; line++) {
      const text = lines[line - 1] ?? '';
      for (let at = line === start.line ? start.column - 1 : 0; (at = text.indexOf(name, at)) >= 0; at++) {
        if (!/\w/.test((text[at - 1] ?? '') + (text[at + name.length] ?? ''))) return { line, column: at + 1 };
      }
    }
    return start;
  }

  /** The text of a span's file, or null if it cannot be read. */
  source(filename: string): string | null {
    try {
      return readFileSync(resolve(this.spanRoot ?? '', filename), 'utf8');
    } catch {
      return null;
    }
  }

  private lines(filename: string): string[] | null {
    if (!this.files.has(filename)) this.files.set(filename, this.source(filename)?.split('\n') ?? null);
    return this.files.get(filename) ?? null;
  }
}
