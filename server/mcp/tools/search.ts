import * as z from 'zod';
import { answerText, DEFAULT_AGENT_LIMIT, MAX_AGENT_LIMIT } from '../../../common/agent-text';
import { defineTool, projectFile, requireCrate } from '../tool';

export const searchTool = defineTool({
  name: 'search',
  description:
    'Find Rust code in this workspace, its dependencies at their locked versions, and std. Use it instead of guessing ' +
    'an API. A query is types that you have -> the type that you want (`&[String] -> Vec<&str>`, ' +
    '`&Path, &str -> PathBuf // join`, `-> Duration`), a name (`HashMap::entry`), or plain words. Answers are ' +
    "expressions, best first: a0, a1, ... are the query's inputs in order, and … is a gap to fill.",
  input: z.strictObject({
    query: z.string().trim().min(1).describe('Types, a name, or plain words'),
    crate: z.string().optional().describe('Search this crate only'),
    file: z.string().optional().describe('The Rust file that the code is for, which decides what it can name'),
    limit: z.int().min(1).max(MAX_AGENT_LIMIT).default(DEFAULT_AGENT_LIMIT).describe('Results to list'),
  }),
  run({ query, crate, file, limit }, project) {
    if (crate) requireCrate(project, crate);
    const context = file ? { file: projectFile(project, file) } : undefined;
    return answerText(project.engine.search({ query, crate: crate || undefined, limit, context, rich: true }));
  },
});
