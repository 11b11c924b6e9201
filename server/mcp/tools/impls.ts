import * as z from 'zod';
import { answerText } from '../../../common/agent-text';
import { defineTool } from '../tool';

export const implsTool = defineTool({
  name: 'impls',
  description:
    'The types that implement a trait, or the traits that a type implements. Give both to see whether, and under ' +
    'what bounds, the type has the trait.',
  input: z.strictObject({
    trait: z.string().optional().describe('Such as `Display` or `AsRef<[u8]>`'),
    type: z.string().optional().describe('Such as `Duration` or `Vec<u8>`'),
    limit: z.int().min(1).max(500).default(40).describe('Impls to list'),
  }),
  run({ trait, type, limit }, { engine }) {
    if (!trait && !type) throw new Error('Give a "trait", a "type", or both.');
    const answer = engine.search({ query: `impl ${trait || '_'} for ${type || '_'}`, limit });
    return answerText(answer) + (answer.more ? '\nThere are more: raise "limit".' : '');
  },
});
