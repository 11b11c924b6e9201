// Reads rustc's JSON messages into the same reports that an editor passes on.
import type { TextRange } from '../protocol';
import type { Report } from './reports';

export interface FileReport extends Report {
  file: string;
}

interface RawSpan {
  file_name: string;
  byte_start: number;
  byte_end: number;
  is_primary: boolean;
  label: string | null;
  suggested_replacement: string | null;
  expansion: { span: RawSpan } | null;
}

export interface RawMessage {
  level?: string;
  message: string;
  rendered: string | null;
  spans: RawSpan[];
  children: RawMessage[];
}

/** The errors that point into one of `texts`. `realFile` gives the key there for a file name of rustc's. */
export function readErrors(
  messages: unknown[],
  texts: ReadonlyMap<string, string>,
  realFile: (name: string) => string,
): FileReport[] {
  const bytes = new Map<string, Buffer>();
  const locate = (span: RawSpan | undefined): (TextRange & { file: string }) | undefined => {
    if (!span) return undefined;
    const file = realFile(span.file_name);
    const text = texts.get(file);
    // An error in another crate's macro belongs to the macro's call.
    if (text === undefined) return locate(span.expansion?.span);
    const encoded = bytes.get(file) ?? Buffer.from(text);
    bytes.set(file, encoded);
    const offset = (byte: number): number =>
      encoded.length === text.length ? byte : encoded.toString('utf8', 0, byte).length;
    return { file, start: offset(span.byte_start), end: offset(span.byte_end) };
  };

  return (messages as RawMessage[]).flatMap(({ level, message, rendered, spans, children }): FileReport[] => {
    const primary = level === 'error' ? spans.find((span) => span.is_primary) : undefined;
    const place = locate(primary);
    if (!primary || !place) return [];
    const note = (span: RawSpan, text: string): Report['related'] => {
      const at = locate(span);
      return at?.file === place.file ? [{ start: at.start, end: at.end, message: text }] : [];
    };
    const related = [
      ...spans.flatMap((span) => (span === primary ? [] : note(span, span.label ?? ''))),
      ...children.flatMap(({ message: help, spans: parts }) => {
        const pieces = parts.flatMap((part) => (part.suggested_replacement ? `\`${part.suggested_replacement}\`` : []));
        const isInsertion = pieces.length > 0 && parts.every((part) => part.byte_start === part.byte_end);
        return isInsertion ? note(parts[0], `${help}: ${pieces.join(', ')}`) : [];
      }),
    ];
    const notes = children.filter((child) => child.spans.length === 0).map((child) => child.message);
    const text = [message, ...notes, primary.label ?? ''].join('\n');
    return [{ ...place, source: 'rustc', message: text, related, rendered: rendered ?? undefined }];
  });
}

/** The errors that point nowhere, such as that a file cannot be read. */
export function placelessErrors(messages: unknown[]): string[] {
  return (messages as RawMessage[])
    .filter(
      ({ level, spans, message }) => level === 'error' && spans.length === 0 && !message.startsWith('aborting due'),
    )
    .map(({ message }) => message);
}
