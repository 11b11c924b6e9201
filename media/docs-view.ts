import type { Action } from '../common/actions';
import type { ItemDetails, SearchResult } from '../server/protocol';
import { consume, dataOf, fill, toElement } from './dom';
import { notice } from './guidance';
import { post, save, state } from './host';
import { backButton, docsPage } from './docs-page';
import { tree } from './tree';

interface DocsViewListener {
  onAction(action: Action, item: SearchResult): void;
  onClose(): void;
}

/** An item's docs. Their links lead to other items' docs, and Back retraces the way. */
export class DocsView {
  readonly element = toElement(tree('article.docs', { tabindex: '-1', 'aria-label': 'Documentation', hidden: '' }));
  private details: ItemDetails | null = null;
  private wantsFocus = false;

  constructor(private readonly listener: DocsViewListener) {
    this.element.addEventListener('click', (event) => {
      const action = dataOf(event, 'action');
      if (dataOf(event, 'back') !== undefined) this.back();
      else if (action && this.details) listener.onAction(action as Action, this.details.item);
    });
    this.element.addEventListener('keydown', (event) => {
      if (event.key !== 'Escape') return;
      consume(event);
      this.back();
    });
  }

  /** Shows the last of the items; none closes the view. */
  open(trail: string[], takeFocus = true): void {
    save({ docs: trail });
    this.wantsFocus = takeFocus;
    const id = trail.at(-1);
    if (id === undefined) this.element.hidden = true;
    else post({ type: 'describe', id });
  }

  /** Asks again for docs that could not be had: their crate may have been searchable only since. */
  retry(): void {
    if (!this.details) this.open(state.docs, this.wantsFocus);
  }

  show(id: string, details: ItemDetails | null): void {
    if (id !== state.docs.at(-1)) return;
    this.details = details;
    const gone = notice(
      'info',
      'This item’s crate has been indexed anew. Go back, and open it from the results again.',
    );
    fill(this.element, details ? docsPage(details) : [tree('div.bar', {}, backButton()), gone]);
    this.element.hidden = false;
    this.element.scrollTop = 0;
    if (this.wantsFocus) this.element.focus();
    this.wantsFocus = false;
  }

  private back(): void {
    this.open(state.docs.slice(0, -1));
    if (state.docs.length === 0) this.listener.onClose();
  }
}
