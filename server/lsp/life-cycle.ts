// The protocol allows no request before `initialize` or after `shutdown`. The library leaves that rule to us.
import { type Connection, ErrorCodes, Message, type MessageStrategy, ResponseError } from 'vscode-languageserver/node';

/** A strategy cannot answer a request, so it renames one that is refused to this method. */
const REFUSED = '$/rustTypeSearch/refused';

interface Refusal {
  code: number;
  message: string;
}

/** Sees each message before its handler does. */
export function lifeCycleStrategy(): MessageStrategy {
  let phase: 'new' | 'serving' | 'shut down' = 'new';
  const refusalOf = (method: string): Refusal | undefined => {
    if (phase === 'shut down') return { code: ErrorCodes.InvalidRequest, message: 'The server has been shut down.' };
    if (method === 'initialize') {
      return phase === 'new'
        ? undefined
        : { code: ErrorCodes.InvalidRequest, message: 'The server is initialized already.' };
    }
    return phase === 'new' ? { code: ErrorCodes.ServerNotInitialized, message: 'Send `initialize` first.' } : undefined;
  };
  return {
    handleMessage(message, next) {
      if (Message.isNotification(message) && phase !== 'serving' && message.method !== 'exit') return;
      if (!Message.isRequest(message)) return next(message);
      const params = refusalOf(message.method);
      if (params) return next({ ...message, method: REFUSED, params } as Message);
      if (message.method === 'initialize') phase = 'serving';
      if (message.method === 'shutdown') phase = 'shut down';
      return next(message);
    },
  };
}

export function answerRefusals(connection: Connection): void {
  connection.onRequest(REFUSED, ({ code, message }: Refusal) => new ResponseError(code, message));
}
