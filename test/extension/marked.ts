import { RustSource } from '../../extension/rust/source';

/** Rust code in which `‸` marks a place. */
export function marked(code: string) {
  const offset = code.indexOf('‸');
  const source = new RustSource(code.replace('‸', ''));
  return { source, offset, index: source.tokenAt(offset) };
}
