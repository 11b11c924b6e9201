// Whether a value can be passed as another type, judged from the two types' text.
import { plainType } from './type-query';
import { typeArguments } from './written-types';

/** What a reference to an owned type coerces to. */
const DEREF_TARGETS: [RegExp, string][] = [
  [/^String$/, 'str'],
  [/^PathBuf$/, 'Path'],
  [/^(Os|C)String$/, '$1Str'],
  [/^Vec<(.+)>$|^\[(.+);\w+\]$/, '[$1$2]'],
  [/^(?:Box|Rc|Arc|Cow)<(.+)>$/, '$1'],
];

/** What must stand before a value of one type to pass it as another: nothing, `&` or `&mut `. Undefined if none does. */
export function borrowFor(type: string, wanted: string): string | undefined {
  const split = (text: string): string[] => /^(&mut ?|&|)(.*)/.exec(plainType(text))!.slice(1);
  const [[has, target], [needs, wantedTarget]] = [split(type), split(wanted)];
  // In a query, a single capital letter stands for any type.
  const pattern = new RegExp(`^${wantedTarget.replace(/\W/g, '\\$&').replace(/\b[A-Z_]\b/g, '.+')}$`);
  if (!needs) return pattern.test(has + target) && wantedTarget.length > 1 ? '' : undefined;
  const targets = [target, ...DEREF_TARGETS.map(([owner, inner]) => target.replace(owner, inner))];
  if (!targets.some((each) => pattern.test(each)) || (has === '&' && needs !== '&')) return undefined;
  return has ? '' : needs === '&' ? '&' : '&mut ';
}

/** The code with just a borrow, an `Ok` or a `Some` added, if that gives the wanted type. */
export function plainFixes(code: string, type: string, wanted: string): string[] {
  const borrow = borrowFor(type, wanted);
  if (borrow) return [borrow + code];
  const wrapper = { Option: 'Some', Result: 'Ok' }[plainType(wanted).split('<')[0]];
  return wrapper && plainType(typeArguments(wanted)[0] ?? '') === plainType(type) ? [`${wrapper}(${code})`] : [];
}
