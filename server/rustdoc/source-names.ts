// What a type's or trait's name means in a source file, judged by the file's imports and the paths in the JSON.
import { isStdCrate } from '../model/crate';
import type { RustdocDocument } from './document';
import type { RawId, RawSummary } from './format';
import { UnreadableError } from './source-tokens';

/** Throws `UnreadableError` unless one meaning is likelier than all others. */
export type Resolver = (segments: string[]) => RawId;

interface Candidate extends RawSummary {
  id: RawId;
}

const TYPE_KINDS = new Set(['struct', 'enum', 'union', 'trait', 'trait_alias', 'type_alias']);
const RELATIVE_ROOTS = new Set(['crate', 'self', 'super']);
/** The modules that define the types and traits of std's prelude. */
const PRELUDE_MODULES = new Set(
  'borrow boxed clone cmp convert default iter marker ops option result string vec'.split(' '),
);

export class SourceNames {
  private readonly byName = new Map<string, Candidate[]>();

  constructor(private readonly document: RustdocDocument) {
    for (const [id, summary] of document.summaries()) {
      if (!TYPE_KINDS.has(summary.kind)) continue;
      const name = summary.path[summary.path.length - 1];
      this.byName.set(name, [...(this.byName.get(name) ?? []), { ...summary, id }]);
    }
  }

  /** `uses` gives the path of each name that the file imports. */
  resolverFor(filename: string, uses: ReadonlyMap<string, string[]>): Resolver {
    return ([first, ...rest]) => {
      const path = [...(uses.get(first) ?? [first]), ...rest];
      const scored = (this.byName.get(path[path.length - 1]) ?? [])
        .map((candidate) => ({
          id: candidate.id,
          score: path.length > 1 ? scoreForPath(candidate, path) : this.scoreForBareName(candidate, filename),
        }))
        .sort((a, b) => b.score - a.score);
      if (!scored.length || scored[0].score <= 0 || scored[0].score === scored[1]?.score) throw new UnreadableError();
      return scored[0].id;
    };
  }

  /** A name without an import is the file's own, or the prelude's, or else one that a glob brought in. */
  private scoreForBareName({ id, crate_id: crate, path, kind }: Candidate, filename: string): number {
    if (!crate && this.document.item(id)?.span?.filename === filename) return 3;
    if (isStdCrate(path[0]) && PRELUDE_MODULES.has(path[1]) && kind !== 'type_alias') return 2;
    return crate ? 0 : 1;
  }
}

/** The written path may go through re-exports, so it only has to share its crate, and more modules than the others do. */
function scoreForPath({ crate_id: crate, path }: Candidate, written: string[]): number {
  const [root] = written;
  const isInCrate = RELATIVE_ROOTS.has(root) ? !crate : root === path[0] || (isStdCrate(root) && isStdCrate(path[0]));
  const shared = written.slice(0, -1).filter((segment) => path.includes(segment, 1)).length;
  return shared + (isInCrate ? 0.5 : 0);
}
