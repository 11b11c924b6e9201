// The index's state in words.
import type { CrateStatus, IndexStatus, Scope } from '../../server/protocol';
import { withoutIcons } from '../plain-text';

const STATE_ICONS: Record<CrateStatus['state'], string> = {
  failed: 'error',
  stale: 'warning',
  indexing: 'sync~spin',
  waiting: 'clock',
  ready: 'check',
  skipped: 'circle-slash',
};
const SCOPES: Record<Scope, string> = {
  workspace: 'workspace',
  std: 'standard library',
  dependency: 'dependency',
  transitive: 'indirect dependency',
};
const STD_SOURCES = {
  toolchain: 'from your toolchain',
  'other toolchain': 'from another toolchain',
  snapshot: 'from the copy in this extension',
};

export function statusLabel(status: IndexStatus): string {
  if (status.busy) return `$(sync~spin) Types${status.total > 0 ? ` ${status.done}/${status.total}` : ''}`;
  const hasTrouble = status.problems.length > 0 || status.crates.some(({ state }) => state === 'failed');
  return hasTrouble ? '$(warning) Types' : '$(search) Types';
}

export function statusTooltip({ message, std, problems }: IndexStatus): string {
  const stdLine = std ? [`std ${std.version}, ${STD_SOURCES[std.source]}`] : [];
  return [`Rust Type Search: ${message}`, ...stdLine, ...problems.map((problem) => problem.message)].join('\n');
}

/** A crate that is being indexed anew is among them: its last index is searched meanwhile. */
export function searchableNames(crates: CrateStatus[]): string[] {
  return [...new Set(crates.flatMap(({ name, items }) => (items === undefined ? [] : name)))].sort();
}

/** What needs attention comes first, then what is nearest. */
export function crateRows(crates: CrateStatus[]): { label: string; description: string; detail?: string }[] {
  const rank = (order: object, key: string): number => Object.keys(order).indexOf(key);
  return crates
    .toSorted(
      (a, b) =>
        rank(STATE_ICONS, a.state) - rank(STATE_ICONS, b.state) ||
        rank(SCOPES, a.scope) - rank(SCOPES, b.scope) ||
        a.name.localeCompare(b.name),
    )
    .map(({ name, version, scope, state, reason, items }) => {
      const size = items === undefined ? '' : `${items.toLocaleString('en')} ${items === 1 ? 'item' : 'items'}`;
      return {
        label: `$(${STATE_ICONS[state]}) ${withoutIcons(name)}`,
        description: withoutIcons([version, SCOPES[scope], state, size].filter(Boolean).join(' · ')),
        detail: reason && withoutIcons(reason),
      };
    });
}
