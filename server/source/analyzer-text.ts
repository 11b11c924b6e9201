// Reads types and signatures out of rust-analyzer's hovers.
import type { Engine } from '../engine';
import type { HoverFacts } from '../protocol';
import { cleanType } from './reports';
import { SourceFile } from './syntax';
import { signatureQuery } from './type-query';

/** The type of the variable, field or constant that a hover describes. */
export function readVariableType(markdown: string): string | null {
  const declaration = /^(?:pub(?:\([^)]*\))? )?(?:(?:let|const|static|mut|ref) )*[\p{XID_Continue}#]+: /u;
  const code = headingCode(markdown).find((block) => declaration.test(block));
  if (code === undefined) return null;
  const { root } = new SourceFile(`let _: ${cleanType(code.replace(declaration, '').replace(/\s+/g, ' '))};`);
  return root.named[0]?.child('type')?.text ?? null;
}

/** The query for functions like the one that a hover describes. */
export function readSignatureQuery(markdown: string): string | null {
  const blocks = headingCode(markdown);
  // A method of a generic impl comes under its `impl` line. Any other has only its type's path, in the block above.
  const owner = /(?:^|::)(\p{Lu}\w*|str|bool|char|[iuf]\d+|[iu]size)$/u.exec(blocks[0] ?? '')?.[1] ?? '_';
  for (const code of blocks) {
    const [, heading = `impl ${owner}`, member] = /^(?:((?:pub |unsafe )*(?:impl|trait)\b.*)\n)?([^]*)/.exec(code)!;
    const { root } = new SourceFile(`${heading} {\n${member}\n{} }`);
    const definition = root.descendants().find((node) => node.is('function_item'));
    const query = definition && signatureQuery(definition);
    if (query) return withoutAllocator(cleanType(query));
  }
  return null;
}

/** A variable's type, with a path for each name that several types share: the hover says `Error` for `io::Error`. */
export function typeFromHover({ markdown, typeFiles }: HoverFacts, engine: Engine): string | undefined {
  const type = markdown.map(readVariableType).find((found) => found !== null);
  if (typeFiles.length === 0) return type;
  return type?.replace(/(?<![\w:])\p{Lu}\w+/gu, (name) => {
    const namesakes = engine
      .search({ query: `"${name}"`, limit: 40 })
      .results.filter((item) => item.match === 'name' && item.name === name && /^(struct|enum|union)$/.test(item.kind));
    const meant = namesakes.find(({ location }) => typeFiles.some((file) => isSameFile(file, location?.file ?? '')));
    return meant && namesakes.length > 1 ? meant.path : name;
  });
}

/** rust-analyzer may read another copy of a crate's sources than the one that was indexed. */
function isSameFile(a: string, b: string): boolean {
  const tail = (file: string): string => file.split(/[\\/]/).slice(-3).join('/');
  return tail(a) === tail(b);
}

/** Nobody looking for a function like `Vec::len` means only those with an allocator. */
function withoutAllocator(query: string): string {
  const bound = /(?: where|,) A: Allocator$/;
  return bound.test(query) ? query.replace(bound, '').replaceAll(', A>', '>') : query;
}

/** The code blocks above the first rule: below it come the docs, with their examples. */
function headingCode(markdown: string): string[] {
  const heading = markdown.split(/^(?:---|___)$/m)[0];
  return [...heading.matchAll(/```rust\n([^]*?)\n```/g)].map((block) => block[1]);
}
