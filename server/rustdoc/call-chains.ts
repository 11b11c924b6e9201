// Finds which call follows which in Rust text, and which constants the calls are given. Doc examples often do not
// parse, so this only matches brackets.
import { argumentKey, pairKey } from '../model/mention-keys';

/** A comment or literal, a call up to its `(`, or a bracket or comma. */
const TOKEN =
  /\/\/.*|"[^"\\]*(?:\\[^][^"\\]*)*"|'(?:[^'\\]|\\.)'|(\.|\b\w+::)?\b([a-z_]\w*)(?:::<[^(){};]{0,200}>)?\(|[()[\]{},]/g;
/** All that may stand between two calls of a chain. */
const LINK = /^[\s?]*(?:\.await[\s?]*)?$/;
const NAMED_CONSTANT = String.raw`(?:\w+::)?[A-Z]\w*|\w+::[a-z_]\w*\(\)`;
const CONSTANT_ARGUMENT = new RegExp(
  String.raw`^(?:&(?:mut )?)?(?:(true|false|[01]|\.\.|"")|(?:\w+::)*?(${NAMED_CONSTANT}))$`,
);
const CONSTANT_RECEIVER = new RegExp(String.raw`(?<![\w.])(${NAMED_CONSTANT})\s*$`);
/** No constant's path is longer than this. */
const LONGEST_CONSTANT = 80;

interface Call {
  name: string;
  /** The name, with the `.` or `Owner::` before it. */
  callee: string;
  /** The calls whose result it is called on: the one before, and, if that only unwraps, the one whose result it unwraps. */
  after: string[];
  parameter: number;
  argumentStart: number;
}

/** Adds the keys of the pairs and constant arguments in `code` to `found`. */
export function collectChains(code: string, found: Set<string>): void {
  const open: (Call | undefined)[] = [];
  let closed: Call | undefined;
  let closedAt = 0;
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(code));) {
    const { 0: token, 1: prefix = '', 2: name, index } = match;
    const dot = prefix === '.';
    if (name && !code.startsWith('fn ', index - 3)) {
      const previous = dot && LINK.test(code.slice(closedAt, index)) ? closed : undefined;
      const after = previous
        ? [previous.name, ...(/^(?:unwrap|expect)$/.test(previous.name) ? previous.after.slice(-1) : [])]
        : [];
      for (const each of after) found.add(pairKey(each, name));
      const receiver = dot && CONSTANT_RECEIVER.exec(code.slice(Math.max(0, index - LONGEST_CONSTANT), index))?.[1];
      if (receiver) found.add(argumentKey(prefix + name, 0, receiver));
      open.push({ name, callee: prefix + name, after, parameter: dot ? 1 : 0, argumentStart: TOKEN.lastIndex });
    } else if (name || '([{'.includes(token)) {
      open.push(undefined);
    } else if (',)]}'.includes(token)) {
      const call = token === ',' ? open.at(-1) : open.pop();
      if (call) endArgument(code, call, index, found);
      if (token !== ',') [closed, closedAt] = [call, index + 1];
    }
  }
}

function endArgument(code: string, call: Call, end: number, found: Set<string>): void {
  const match =
    end - call.argumentStart <= LONGEST_CONSTANT && CONSTANT_ARGUMENT.exec(code.slice(call.argumentStart, end).trim());
  if (match) found.add(argumentKey(call.callee, call.parameter, match[1] ?? match[2]));
  call.parameter++;
  call.argumentStart = end + 1;
}
