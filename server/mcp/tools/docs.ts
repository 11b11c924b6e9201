import * as z from 'zod';
import { detailsText } from '../../../common/agent-text';
import type { SearchResult } from '../../protocol';
import { defineTool } from '../tool';

const PATH = /^[\p{XID_Start}_]\p{XID_Continue}*(::[\p{XID_Start}_]\p{XID_Continue}*)*!?$/u;
const CANDIDATES = 30;
const MAX_OTHERS = 5;

export const docsTool = defineTool({
  name: 'docs',
  description:
    "An item's exact signature, documentation and source location, in the version that this workspace uses. " +
    'To list the methods of a type, use `search` with `&Type ->`.',
  input: z.strictObject({
    path: z
      .string()
      .trim()
      .regex(PATH, 'Expected a path without type arguments, such as Vec::retain')
      .describe('Such as `Vec::retain` or `serde_json::from_str`'),
  }),
  run({ path }, { engine }) {
    const named = engine.search({ query: path, limit: CANDIDATES }).results.filter(({ match }) => match === 'name');
    const name = path.replace('!', '').split('::').at(-1);
    // The search also finds an item by its other paths, so the path itself need not be the row's.
    const exact = named.filter((item) => item.name === name);
    const best = exact.find((item) => item.path === path) ?? exact[0];
    const details = best && engine.describe(best.id);
    if (!details) throw new Error(`There is no item ${path}.${listed(' The nearest are', named)}`);
    const others = exact.filter((item) => item !== best);
    return detailsText(details) + listed('\n\nOthers of that name:', others);
  },
});

function listed(lead: string, items: SearchResult[]): string {
  const names = items.map(({ path, kind }) => (kind === 'macro' ? `${path}!` : path));
  return names.length > 0 ? `${lead} ${[...new Set(names)].slice(0, MAX_OTHERS).join(', ')}.` : '';
}
