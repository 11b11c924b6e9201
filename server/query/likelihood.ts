// How unlikely a user is to mean a type, of all those that have its name.
import type { Knowledge } from '../index/knowledge';
import type { LinkedCrate } from '../index/linked-crate';
import { NO_ITEM } from '../index/linked-index';
import { postingsOf } from '../index/postings';
import { postingKey, Role } from '../index/signature-table';
import type { Viewpoint } from '../index/viewpoint';
import { Flag } from '../model/crate';
import type { Scope } from '../protocol';
import { Cost } from '../ranking/cost';
import type { Feature } from '../ranking/features';
import { Head } from '../types/heads';
import { innerHead, UNKNOWN } from '../types/term';

const SCOPE_FEATURES: Record<Scope, Feature> = {
  workspace: 'workspace type',
  std: 'std type',
  dependency: 'dependency type',
  transitive: 'transitive type',
};
/** A type whose count has doubled this often is as familiar as any. */
const FAMILIAR = 10;
const LEAST_USES_OF_TYPE = 8;
const USES_PER_IMPL = 2;
const OBSCURE = Flag.Hidden | Flag.Unstable | Flag.Deprecated | Flag.OtherPlatform;
export const MAX_MODULE_DEPTH = 64;

export class Likelihood {
  constructor(
    private readonly knowledge: Knowledge,
    private readonly viewpoint: Viewpoint,
  ) {}

  /** 0 for what the open file imports. `isBare` says that the name was written without arguments. */
  cost(head: number, isBare = false): number {
    const { index, paths, types } = this.knowledge;
    const cost = new Cost(false);
    if (head < Head.FirstDefinition) return cost.add('type in scope').total;
    const lacksArguments = isBare && this.needsArguments(head);
    const isImported = this.viewpoint.isImported(head);
    if (isImported && !lacksArguments) return 0;
    if (paths.isInPrelude(head)) return cost.add('type in scope').total;
    cost.add('type lacks arguments', lacksArguments);
    // Even an import can give way: `&Path` is std's in a file that imports a `Path<T>`.
    if (isImported) return cost.add('unfamiliar type', this.unfamiliarity(head)).total;
    const { flags, root, segments } = paths.of(head);
    const crate = root ?? index.crateOf(head);
    cost.include(this.costOfPlace(crate, flags, segments.length)).add('type is a trait', types.isTrait(head));
    if (crate?.entry.scope === 'workspace') return cost.total;
    cost.add('type is an alias', types.isAlias(head)).add('unfamiliar type', this.unfamiliarity(head));
    return cost.add('type used by workspace', this.isUsedByWorkspace(head)).total;
  }

  /** A quick estimate from where the type is declared, for names that thousands of types share. */
  roughCost(head: number): number {
    const { index } = this.knowledge;
    const crate = index.crateOf(head);
    let depth = 0;
    for (let item = head; item !== NO_ITEM && depth < MAX_MODULE_DEPTH; item = index.owner(item)) depth++;
    const unfamiliarity = crate?.entry.scope === 'workspace' ? 0 : FAMILIAR;
    return this.costOfPlace(crate, index.flags(head), depth).add('unfamiliar type', unfamiliarity).total;
  }

  private costOfPlace(crate: LinkedCrate | undefined, flags: number, depth: number): Cost {
    const scope = crate?.entry.scope ?? 'std';
    return new Cost(false)
      .add(crate && crate === this.viewpoint.crate ? 'type in scope' : SCOPE_FEATURES[scope])
      .add('obscure type', (flags & (scope === 'workspace' ? OBSCURE : OBSCURE | Flag.Private)) !== 0)
      .add('type path length', depth);
  }

  private needsArguments(head: number): boolean {
    const { types } = this.knowledge;
    return !types.isTrait(head) && types.writtenDefinition(head).generics.params.some(({ args }) => !args.length);
  }

  private unfamiliarity(head: number): number {
    return Math.max(0, FAMILIAR - Math.log2(1 + this.uses(head)));
  }

  /** Code has few values of a trait, so a trait counts by its impls and the calls of its methods. */
  private uses(head: number): number {
    const { index, types, usage } = this.knowledge;
    if (types.isAlias(head)) {
      // An alias for an array or a `Vec` is not as familiar as those are.
      const target = targetOf(this.knowledge, head);
      const isStd = (id: number): boolean => index.crateOf(id)?.isStd ?? true;
      return usage.typeUses(isStd(target) && !isStd(head) ? head : target);
    }
    if (!types.isTrait(head)) return usage.typeUses(head);
    return index
      .children(head)
      .reduce(
        (sum, member) => sum + usage.uses(member),
        usage.typeUses(head) + USES_PER_IMPL * types.implementors(head).size,
      );
  }

  /** Whether a signature or a field in the workspace names it. Those in trait impls were not the user's choice. */
  private isUsedByWorkspace(head: number): boolean {
    return this.knowledge.index.cratesNaming(head).some((crate) => {
      if (crate.entry.scope !== 'workspace') return false;
      const { flags, signatureItems, signatureItemStarts } = crate.columns;
      const isOwn = (signature: number): boolean =>
        !(flags[signatureItems[signatureItemStarts[signature]]] & Flag.InTraitImpl);
      return signaturesNaming(crate, head).some((signatures) => signatures.some(isOwn));
    });
  }
}

/** Many a common word is also the name of some iterator or builder, which nobody means by it. */
export function isEverydayType(knowledge: Knowledge, head: number): boolean {
  const { index, usage } = knowledge;
  const scope = index.crateOf(head)?.entry.scope;
  return (
    scope === undefined || scope === 'workspace' || usage.typeUses(targetOf(knowledge, head)) >= LEAST_USES_OF_TYPE
  );
}

/** The head of the type that an alias stands for; any other head is its own. */
export function targetOf({ types }: Knowledge, head: number): number {
  return types.isAlias(head) ? innerHead(types.definition(head).body[0] ?? UNKNOWN) : head;
}

/** The crate's signatures that take the type, and those that return it. Each list ascends. */
export function signaturesNaming(crate: LinkedCrate, head: number): Int32Array[] {
  const local = crate.unlink(head);
  return [Role.Taken, Role.Returned].map((role) => postingsOf(crate.columns.writtenPostings, postingKey(local, role)));
}
