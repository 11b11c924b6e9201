import * as z from 'zod';
import { placeText, remainderText } from '../../../common/suggestion-text';
import { realPath } from '../../project/paths';
import { suggest } from '../../source/suggest';
import { defineTool, projectFile } from '../tool';

export const suggestTool = defineTool({
  name: 'suggest',
  description:
    'What to write at each mismatched-types error and each hole (`todo!()`, `unimplemented!()`, `_`) in the saved ' +
    'files. Each suggestion replaces the quoted code, and rustc has tried it in a copy. Changes no file.',
  input: z.strictObject({ file: z.string().optional().describe('List the places in this Rust file only') }),
  async run({ file }, project) {
    const onlyFile = file ? realPath(projectFile(project, file)) : undefined;
    if (project.status.busy) throw new Error('The project is still being indexed. Ask again in a moment.');
    const { places, otherErrors } = await suggest({ ...project, onlyFile, log: () => {} });
    return [...places.map(placeText), remainderText(places.length, otherErrors)].filter(Boolean).join('\n\n');
  },
});
