// Whether single calls answer a query so plainly that looking for longer expressions would only take time.
import { Flag } from '../model/crate';
import type { Reading } from '../query/resolve-reading';
import { confidences } from '../ranking/confidence';
import { contains, equal, innerHead, Tag, withoutReferences } from '../types/term';
import { Delivery, isWrapper } from './calls/call-match';
import { payloadOf } from './expressions/content';
import type { Hit } from './hit';
import type { Search } from './search';

/** How sure we must be that one of the single calls is meant. Several inputs can be combined in many more ways. */
const SURE = { one: 0.6, several: 0.8 };
/** Half as many uses as this do not make a way usual. */
const FEW_USES = 8;

export function isSettled(search: Search, reading: Reading, singles: Hit[]): boolean {
  const { query, params, names, memory, knowledge } = search;
  // Words and the user's code may ask for another step, or for `?`.
  if (query.words.length || params.inputs || params.context?.returns) return false;
  // Someone who writes variables, or leaves arguments off, and matches a signature exactly was spelling it out.
  const isGeneric = names.variables.length > 0 || reading.variableCount > 0;
  const isSpeltOut = ({ match, item, isObscure }: Hit): boolean =>
    match === 'exact' && !(memory.priors.flags(item) & Flag.Deprecated) && !isObscure;
  if (isGeneric && singles.some(isSpeltOut)) return true;
  // A library's counts are too thin to be sure by.
  const types = [...reading.inputs, payloadOf(knowledge.types, reading.output)];
  if (types.some((type) => knowledge.index.crateOf(innerHead(type))?.isStd === false)) return false;
  const whole = singles.filter(({ isWhole }) => isWhole);
  const chance = confidences(whole.map(({ cost }) => cost.total)).reduce((sum, each) => sum + each, 0);
  if (reading.inputs.length > 1) return chance >= SURE.several;
  const isCast = knowledge.usage.casts(innerHead(reading.inputs[0]), innerHead(reading.output)) > 0;
  // `take` empties a `RefCell<String>`, and the usual ways into such a holder have two steps.
  const input = withoutReferences(reading.inputs[0]);
  const isHolder =
    !isWrapper(knowledge.types, input) &&
    input.tag === Tag.Named &&
    input.args.some((arg) => contains(arg, (part) => equal(part, reading.output)));
  return chance >= SURE.one && !isCast && !isHolder && !isUsuallyUnwrapped(search, reading, singles);
}

/** `as_os_str` gives a path's `&OsStr`, but people as often get one by unwrapping `file_name`. */
function isUsuallyUnwrapped({ memory }: Search, { output }: Reading, singles: Hit[]): boolean {
  const countOf = ({ call, node }: Hit): number => {
    const from = call?.arguments.at(0)?.adjustment.type;
    return (from && memory.habits.routes(innerHead(from), innerHead(output)).counts.get(node?.item ?? 0)) ?? 0;
  };
  const most = Math.max(FEW_USES, ...singles.filter(({ isWhole }) => isWhole).map(countOf));
  return singles.some((hit) => hit.call?.delivery === Delivery.Wrapped && !hit.call.missing && countOf(hit) > most / 2);
}
