// How code in the open file names items and types, and the imports that those names need.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import { NO_ITEM } from '../index/linked-index';
import type { Viewpoint } from '../index/viewpoint';
import { Flag, Kind } from '../model/crate';
import { Head } from '../types/heads';
import { printType } from '../types/print';
import { Tag, type Term } from '../types/term';
import { shownArguments } from './type-text';

const KEYWORDS = new Set(
  (
    'abstract as async await become box break const continue do dyn else enum extern false final fn for gen if impl in ' +
    'let loop macro match mod move mut override priv pub ref return static struct trait true try type typeof unsafe ' +
    'unsized use virtual where while yield'
  ).split(' '),
);

export const identifier = (name: string): string => (KEYWORDS.has(name) ? `r#${name}` : name);

export class CodeNames {
  readonly imports: string[] = [];
  /** False once something had to be named that the open file has no path to. */
  isComplete = true;
  private readonly taken = new Map<string, ItemId>();

  constructor(
    private readonly knowledge: Knowledge,
    private readonly viewpoint: Viewpoint,
  ) {}

  /** A type, trait or macro goes by its own name, imported, unless something else in scope has that name. */
  item(id: ItemId): string {
    const { index, paths } = this.knowledge;
    if (id < Head.FirstDefinition || paths.isInPrelude(id)) return index.name(id);
    const segments = this.segments(id);
    return this.tryImport(id, segments) ? segments[segments.length - 1] : segments.join('::');
  }

  /** A function or constant goes by its module: `fs::read`. */
  qualified(id: ItemId): string {
    const { index, paths } = this.knowledge;
    if (paths.isInPrelude(id)) return index.name(id);
    const segments = this.segments(id);
    if (segments.length <= 2 || this.viewpoint.isImported(id))
      return segments.slice(segments.length <= 2 ? 0 : -1).join('::');
    const module = (this.viewpoint.pathTo(id) ?? paths.of(id)).module;
    return (module !== NO_ITEM && this.tryImport(module, segments.slice(0, -1)) ? segments.slice(-2) : segments).join(
      '::',
    );
  }

  /** Brings a trait's methods into scope. Gives false if its name is taken. */
  useTrait(trait: ItemId): boolean {
    return this.knowledge.paths.isInPrelude(trait) || this.tryImport(trait, this.segments(trait));
  }

  /** What code cannot name is left to inference. */
  type(type: Term): string {
    const { types, paths } = this.knowledge;
    return printType(type, {
      name: (head) => this.item(head),
      shownArguments: (term, count) => shownArguments(types, term, count),
      replace: ({ tag, head }) => {
        if (tag === Tag.Closure || tag === Tag.Opaque || tag === Tag.Projection) return '_';
        const isUnnameable =
          tag === Tag.Named &&
          head >= Head.FirstDefinition &&
          (!this.viewpoint.pathTo(head) || paths.of(head).flags & Flag.Unstable);
        return isUnnameable ? '_' : undefined;
      },
    });
  }

  private segments(id: ItemId): string[] {
    const { index, paths } = this.knowledge;
    const path = this.viewpoint.pathTo(id);
    if (!path || (index.phantom(id) && index.kind(id) !== Kind.Primitive)) this.isComplete = false;
    return this.viewpoint.segmentsOf(path ?? paths.of(id)).map(identifier);
  }

  private tryImport(id: ItemId, segments: string[]): boolean {
    const name = segments[segments.length - 1];
    const holder = this.taken.get(name);
    if (holder !== undefined) return holder === id;
    const { index, paths } = this.knowledge;
    const shadows = index.kind(id) !== Kind.Module && paths.preludeItems().has(name);
    if (shadows || this.viewpoint.importsAnother(name, id)) return false;
    this.taken.set(name, id);
    this.imports.push(segments.join('::'));
    return true;
  }
}
