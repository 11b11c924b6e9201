// Takes apart types and definitions as the compiler prints them.

const SCALAR = /^(?:bool|char|str|[iuf](?:8|16|32|64|128|size))$/;

export const isScalar = (name: string): boolean => SCALAR.test(name);

/** core and alloc are reached through std, and items move between the three. */
export const throughStd = (path: string): string => path.replace(/^(?:core|alloc)(?=::)/, 'std');

export function withoutReferences(type: string): string {
  return type.replace(/^(?:&(?:'\S+ )?(?:mut )?)+/, '');
}

/** The outermost type behind any references: a path, or a primitive's name as rustdoc has it. */
export function headOf(printed: string): string | undefined {
  const type = withoutReferences(printed);
  if (type === '()') return 'unit';
  if (type.startsWith('(')) return 'tuple';
  if (type.startsWith('*')) return 'pointer';
  if (type.startsWith('[')) return splitList(type.slice(1, -1), ';').length > 1 ? 'array' : 'slice';
  const path = (type.startsWith('dyn ') ? /Trait\(([\w:]+)/ : /^([\w:]+)(?:<|$)/).exec(type)?.[1];
  return path && throughStd(path);
}

export function typeArguments(printed: string): string[] {
  const list = /^[\w:]+<(.*)>$/.exec(withoutReferences(printed))?.[1];
  return list ? withoutLifetimes(splitList(list, ',')) : [];
}

/** The type inside an `Option` or a `Result`; any other type is its own. */
export function successType(type: string): string {
  return /^std::(?:option::Option|result::Result)$/.test(headOf(type) ?? '') ? typeArguments(type)[0] : type;
}

export interface Definition {
  crate: string;
  /** Tells two versions of a crate apart. */
  crateHash: string;
  /** Below the crate. An inherent method's last but one is like `{impl#3}`. */
  segments: string[];
  isLocal: boolean;
}

/** The first `DefId` in the text. */
export function definitionIn(text: string): Definition | undefined {
  const match = /DefId\((\d+):\d+ ~ (\w+)\[(\w+)\]::([^)]*)\)/.exec(text);
  if (!match) return undefined;
  const segments = match[4].split('::').filter((segment) => !/^\{(?:constructor|extern)#/.test(segment));
  return { crate: match[2], crateHash: match[3], segments, isLocal: match[1] === '0' };
}

/** The type arguments of a function's type. A trait's method has Self first. */
export function functionArguments(type: string): string[] {
  const list = /^FnDef\(DefId\([^)]*\), \[(.*)\]\)$/.exec(type)?.[1];
  return list ? withoutLifetimes(splitList(list, ',')) : [];
}

const withoutLifetimes = (list: string[]): string[] => list.filter((each) => !each.startsWith("'"));

function splitList(list: string, separator: string): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < list.length; at++) {
    const letter = list[at];
    if ('<([{'.includes(letter)) depth++;
    else if (')]}'.includes(letter) || (letter === '>' && list[at - 1] !== '-')) depth--;
    else if (letter === separator && depth === 0) {
      parts.push(list.slice(start, at).trim());
      start = at + 1;
    }
  }
  return [...parts, list.slice(start).trim()];
}
