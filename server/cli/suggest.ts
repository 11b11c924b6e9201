import { resolve } from 'node:path';
import { placeText, remainderText } from '../../common/suggestion-text';
import { realPath } from '../project/paths';
import { messageOf } from '../project/problem';
import { suggest as findSuggestions, type Suggestions } from '../source/suggest';
import { ExitStatus, openIndex, type ProjectOptions } from './commands';
import { formatWarnings } from './format-status';
import { colorsFor, inert } from './terminal';

export async function suggest(options: ProjectOptions, distFolder: string): Promise<number> {
  // rustc names files by their real paths, and the index must name them the same way.
  const project = options.project && realPath(resolve(options.project));
  const index = await openIndex({ ...options, project }, 'changed', distFolder);
  const colors = colorsFor(process.stderr);
  process.stderr.write(formatWarnings(index.status(), colors));
  const log = (message: string): void => void (options.verbose && console.error(message));
  let found: Suggestions;
  try {
    found = await findSuggestions({ engine: index.engine(), members: index.memberCalls(), distFolder, log });
  } catch (error) {
    log((error as Error).stack ?? '');
    process.stderr.write(`${colors.red('error:')} ${inert(messageOf(error))}\n`);
    return ExitStatus.nothingIndexed;
  }

  const { places, otherErrors } = found;
  const shown = (text: string): string => `${text.split('\n').map(inert).join('\n')}\n`;
  process.stdout.write(
    places.map((place) => (options.json ? `${JSON.stringify(place)}\n` : shown(placeText(place)))).join(''),
  );
  const remainder = remainderText(places.length, otherErrors);
  if (remainder) process.stderr.write(shown(remainder));
  return places.some(({ suggestions }) => suggestions.length > 0) ? ExitStatus.success : ExitStatus.nothingFound;
}
