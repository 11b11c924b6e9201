import type { IndexStatus } from '../protocol';
import { colorsFor, inert } from './terminal';

const BAR_WIDTH = 24;
const REDRAW_MILLIS = 100;
/** A log gets a line only this often, and so none at all from a quick refresh. */
const LOG_MILLIS = 3000;
const CLEAR_LINE = '\r\x1b[K';

/** Shows indexing: as a bar on a terminal, and as an occasional line anywhere else. */
export class ProgressBar {
  private timer: NodeJS.Timeout | undefined;
  private shown = '';

  constructor(
    private readonly stream: NodeJS.WriteStream,
    private readonly status: () => IndexStatus,
    private readonly isTerminal = stream.isTTY && process.env.TERM !== 'dumb',
  ) {}

  changed(): void {
    this.timer ??= setTimeout(() => this.draw(), this.isTerminal ? REDRAW_MILLIS : LOG_MILLIS);
  }

  print(message: string): void {
    this.erase();
    this.stream.write(`${message.split('\n').map(inert).join('\n')}\n`);
    this.changed();
  }

  finish(): void {
    clearTimeout(this.timer);
    this.erase();
  }

  private erase(): void {
    if (this.isTerminal && this.shown) this.stream.write(CLEAR_LINE);
  }

  private draw(): void {
    this.timer = undefined;
    const { busy, done, total, message } = this.status();
    if (!busy) return;
    const text = `${done}/${total} ${inert(message)}`;
    if (this.isTerminal) {
      const { cyan, dim } = colorsFor(this.stream);
      const filled = Math.round((BAR_WIDTH * done) / (total || 1));
      const bar = cyan('█'.repeat(filled)) + dim('░'.repeat(BAR_WIDTH - filled));
      this.stream.write(
        `${CLEAR_LINE}${bar} ${text.slice(0, Math.max(0, (this.stream.columns || 80) - BAR_WIDTH - 2))}`,
      );
    } else if (text !== this.shown) {
      this.stream.write(`${text}\n`);
    }
    this.shown = text;
  }
}
