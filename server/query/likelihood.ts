// How unlikely a user is to mean a type, of all those that have its name.
import type { Knowledge } from '../index/knowledge';
import type { LinkedCrate } from '../index/linked-crate';
import { NO_ITEM } from '../index/linked-index';
import { postingsOf } from '../index/postings';
import { postingKey, Role } from '../index/signature-table';
import type { Viewpoint } from '../index/viewpoint';
import { Flag } from '../model/crate';
import type { Scope } from '../protocol';
import { Head } from '../types/heads';
import { innerHead, UNKNOWN } from '../types/term';

const PRELUDE_COST = 1;
const SCOPE_COSTS: Record<Scope, number> = { workspace: 1.5, std: 2, dependency: 2.25, transitive: 4 };
const OBSCURE_COST = 3;
const SEGMENT_COST = 0.1;
const UNFAMILIAR_COST = 0.3;
const USED_BY_WORKSPACE_BONUS = 0.8;
const ALIAS_COST = 0.3;
const TRAIT_COST = 0.6;
const NEEDS_ARGUMENTS_COST = 1.5;
/** A type whose count has doubled this often is as familiar as any. */
const FAMILIAR = 10;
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
    if (head < Head.FirstDefinition) return PRELUDE_COST;
    const lacksArguments = isBare && this.needsArguments(head);
    // Even an import gives way then: `&Path` is std's in a file that imports a `Path<T>`.
    if (this.viewpoint.isImported(head)) return lacksArguments ? NEEDS_ARGUMENTS_COST + this.unfamiliarity(head) : 0;
    if (paths.isInPrelude(head)) return PRELUDE_COST;
    const { flags, root, segments } = paths.of(head);
    const crate = root ?? index.crateOf(head);
    let cost = this.costOfPlace(crate, flags, segments.length);
    if (lacksArguments) cost += NEEDS_ARGUMENTS_COST;
    if (types.isTrait(head)) cost += TRAIT_COST;
    if (crate?.entry.scope === 'workspace') return cost;
    if (types.isAlias(head)) cost += ALIAS_COST;
    return cost + this.unfamiliarity(head) - (this.isUsedByWorkspace(head) ? USED_BY_WORKSPACE_BONUS : 0);
  }

  /** A quick estimate from where the type is declared, for names that thousands of types share. */
  roughCost(head: number): number {
    const { index } = this.knowledge;
    const crate = index.crateOf(head);
    let depth = 0;
    for (let item = head; item !== NO_ITEM && depth < MAX_MODULE_DEPTH; item = index.owner(item)) depth++;
    const unfamiliarity = crate?.entry.scope === 'workspace' ? 0 : UNFAMILIAR_COST * FAMILIAR;
    return this.costOfPlace(crate, index.flags(head), depth) + unfamiliarity;
  }

  private costOfPlace(crate: LinkedCrate | undefined, flags: number, depth: number): number {
    const isObscure = flags & OBSCURE || (flags & Flag.Private && crate?.entry.scope !== 'workspace');
    const scopeCost = crate && crate === this.viewpoint.crate ? PRELUDE_COST : SCOPE_COSTS[crate?.entry.scope ?? 'std'];
    return scopeCost + (isObscure ? OBSCURE_COST : 0) + SEGMENT_COST * depth;
  }

  private needsArguments(head: number): boolean {
    const { types } = this.knowledge;
    return !types.isTrait(head) && types.writtenDefinition(head).generics.params.some(({ args }) => !args.length);
  }

  private unfamiliarity(head: number): number {
    return UNFAMILIAR_COST * Math.max(0, FAMILIAR - Math.log2(1 + this.uses(head)));
  }

  /** Code has few values of a trait, so a trait counts by its impls and the calls of its methods. */
  private uses(head: number): number {
    const { index, types, usage } = this.knowledge;
    if (!types.isTrait(head)) return usage.typeUses(targetOf(this.knowledge, head));
    return index.children(head).reduce((sum, member) => sum + usage.uses(member), types.implementors(head).size / 2);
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

/** The head of the type that an alias stands for; any other head is its own. */
export function targetOf({ types }: Knowledge, head: number): number {
  return types.isAlias(head) ? innerHead(types.definition(head).body[0] ?? UNKNOWN) : head;
}

/** The crate's signatures that take the type, and those that return it. Each list ascends. */
export function signaturesNaming(crate: LinkedCrate, head: number): Int32Array[] {
  const local = crate.unlink(head);
  return [Role.Taken, Role.Returned].map((role) => postingsOf(crate.columns.writtenPostings, postingKey(local, role)));
}
