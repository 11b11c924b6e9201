// The state of the index, for people.
import { counted } from '../workspace/search-index';
import { describeProblem } from '../project/problem';
import type { CrateStatus, IndexStatus } from '../protocol';
import { type Colors, inert } from './terminal';

/** One broken dependency fails all its dependents, and a search should not be buried under them. */
const MOST_CRATE_WARNINGS = 3;

export function formatCrates({ crates, message }: IndexStatus, colors: Colors): string {
  const paints = { ready: colors.green, stale: colors.yellow, failed: colors.red };
  const width = Math.max(0, ...crates.map((crate) => titleOf(crate).length));
  const rows = crates.map((crate) => {
    const paint = paints[crate.state as keyof typeof paints] ?? colors.dim;
    const details = [crate.items !== undefined && counted(crate.items, 'item'), crate.reason && inert(crate.reason)];
    const columns = [paint(crate.state.padEnd(7)), titleOf(crate).padEnd(width), colors.dim(crate.scope.padEnd(10))];
    return `${[...columns, details.filter(Boolean).join('; ')].join('  ')}\n`;
  });
  return `${rows.join('')}${colors.bold(message)}\n`;
}

export function formatWarnings({ problems, crates }: IndexStatus, colors: Colors): string {
  const warnings = problems.map((problem) => inert(describeProblem(problem)));
  const isExplained = (reason = ''): boolean =>
    problems.some(({ message }) => message.includes(reason.replace(/^cargo did not build it: /, '')));
  const troubled = crates.filter(
    ({ state, reason }) => (state === 'failed' || state === 'stale') && !isExplained(reason),
  );
  // Causes come before the crates that only depend on them.
  const isEffect = ({ reason }: CrateStatus): number => Number(reason?.startsWith('it depends on'));
  for (const crate of troubled.sort((a, b) => isEffect(a) - isEffect(b)).slice(0, MOST_CRATE_WARNINGS)) {
    const consequence = crate.state === 'stale' ? 'is searched as it last was' : 'cannot be searched';
    warnings.push(`${titleOf(crate)} ${consequence}: ${inert(crate.reason ?? '')}`);
  }
  if (troubled.length > MOST_CRATE_WARNINGS) {
    warnings.push(
      `${counted(troubled.length - MOST_CRATE_WARNINGS, 'more crate')} failed; \`rust-type-search index\` lists them.`,
    );
  }
  return warnings.map((warning) => `${colors.yellow('warning:')} ${warning}\n`).join('');
}

function titleOf({ name, version }: CrateStatus): string {
  return inert(version ? `${name} ${version}` : name);
}
