// Attributes are text, spelt as in the source in older formats and as compiler debug output in newer ones.
import type { RawItem } from './format';
import { ExportFlag, Flag } from '../model/crate';

const UNSTABLE = /^#\[(?:unstable\(|attr = Stability \{[^]*?level:\s*Unstable)/;
const CONST_UNSTABLE = /^#\[(?:rustc_const_unstable\(|attr = RustcConstStability \{[^]*?level:\s*Unstable)/;
const STABLE = /^#\[(?:stable\(|attr = Stability \{)/;
const ALIAS = /\balias\s*(?:=\s*("[^"]*")|\(((?:\s*"[^"]*"\s*,?)*)\s*\))/g;
const PLATFORM_CONDITION = /^#\[doc\(cfg\(([^]*\b(?:unix|windows|target_\w+)\b[^]*)\)\)\]$/;
const QUOTED = /"([^"]*)"/g;

const textOf = (attribute: RawItem['attrs'][number]): string =>
  typeof attribute === 'string' ? attribute : (attribute.other ?? '');

/** An item's flags. It takes `Hidden` from its parent's, and `Unstable` unless it has a stability of its own. */
export function readFlags(item: RawItem, parentFlags: number): number {
  let flags = parentFlags & Flag.Hidden;
  let unstable = item.stability ? item.stability.level === 'unstable' : undefined;
  for (const attribute of item.attrs) {
    const text = textOf(attribute);
    if (text.startsWith('#[doc(')) {
      const words = text.replace(QUOTED, '');
      if (/[(,]\s*hidden\s*[,)]/.test(words)) flags |= Flag.Hidden;
      if (words.includes('search_unbox')) flags |= Flag.Unbox;
      if (PLATFORM_CONDITION.test(text)) flags |= Flag.Conditional;
    } else if (typeof attribute === 'string' ? text.startsWith('#[target_feature') : attribute.target_feature) {
      // Declared safe, but only a caller with the same features may call it outside `unsafe`.
      flags |= Flag.Unsafe;
    } else if (CONST_UNSTABLE.test(text)) {
      flags |= Flag.ConstUnstable;
    } else if (unstable === undefined) {
      if (UNSTABLE.test(text)) unstable = true;
      else if (STABLE.test(text)) unstable = false;
    }
  }
  if (unstable ?? parentFlags & Flag.Unstable) flags |= Flag.Unstable;
  if (item.const_stability?.level === 'unstable') flags |= Flag.ConstUnstable;
  if (item.deprecation) flags |= Flag.Deprecated;
  if (item.visibility === 'crate') flags |= Flag.Private;
  else if (typeof item.visibility === 'object') flags |= Flag.Private | Flag.Restricted;
  return flags;
}

/** What `#[doc(inline)]` or `#[doc(no_inline)]` says of a `use`. */
export function readInlining(item: RawItem): number {
  const match = /^#\[doc\((?:.*,)?\s*(no_)?inline\s*[,)]/m.exec(item.attrs.map(textOf).join('\n'));
  return !match ? 0 : match[1] ? ExportFlag.NoInline : ExportFlag.Inline;
}

export function readAliases(item: RawItem): string[] {
  const aliases: string[] = [];
  for (const attribute of item.attrs) {
    const text = textOf(attribute);
    if (!text.startsWith('#[doc(')) continue;
    for (const [, one, several] of text.matchAll(ALIAS)) {
      for (const [, alias] of (one ?? several).matchAll(QUOTED)) aliases.push(alias);
    }
  }
  return aliases;
}

/** The platforms that a `Conditional` item is for, as a `cfg` expression. */
export function readCondition(item: RawItem): string {
  return `all(${item.attrs.flatMap((attribute) => PLATFORM_CONDITION.exec(textOf(attribute))?.[1] ?? []).join(',')})`;
}
