// A result's expression, as every surface shows it.
import type { MatchKind, SearchResult } from '../server/protocol';

/** Rows of the other kinds answer a question about an item, so the item is their headline. */
const EXPRESSION_MATCHES: MatchKind[] = ['exact', 'adapted', 'chain', 'partial'];

/** The code that heads the row, with `a0`, `a1`, ... for the inputs. Null if the row is headed by its item. */
export function codeOf({ match, code, call }: SearchResult): string | null {
  return EXPRESSION_MATCHES.includes(match) ? (code ?? call) : null;
}
