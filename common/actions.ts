// What can be done with a result. The palette and the panel offer the same.
import type { SearchResult } from '../server/protocol';
import { isOneItem, namedCodeOf } from './expression';

export type Action = 'definition' | 'insert' | 'side' | 'docs' | 'copy' | 'web';

export const ACTIONS: Record<Action, { title: string; icon: string }> = {
  definition: { title: 'Go to Definition', icon: 'go-to-file' },
  insert: { title: 'Insert the Code', icon: 'insert' },
  side: { title: 'Open to the Side', icon: 'split-horizontal' },
  docs: { title: 'Show Documentation', icon: 'book' },
  copy: { title: 'Copy Path', icon: 'copy' },
  web: { title: 'Open Documentation in the Browser', icon: 'link-external' },
};

export function actionTitle(action: Action, result: SearchResult): string {
  return action === 'copy' && !isOneItem(result) ? 'Copy the Expression' : ACTIONS[action].title;
}

export function textToCopy(result: SearchResult): string {
  return (isOneItem(result) ? null : namedCodeOf(result)) ?? result.path;
}

/** The actions that get a button. Going to the definition is what the row itself does. */
export function actionsFor(result: SearchResult): Action[] {
  const isOffered: Record<Action, unknown> = {
    definition: false,
    insert: result.match !== 'impl' && result.insertion,
    side: result.location,
    docs: true,
    copy: true,
    web: result.docsUrl,
  };
  return (Object.keys(ACTIONS) as Action[]).filter((action) => isOffered[action]);
}
