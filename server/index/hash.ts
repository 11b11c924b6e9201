import type { Kind } from '../model/crate';

const FNV_OFFSET = 0x811c9dc5 | 0;

/** FNV-1a. Hashing a text from the hash of its beginning equals hashing the whole. */
export function hashText(text: string, hash = FNV_OFFSET): number {
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** Two independent hashes, which together stand for a definition's path and kind. */
export function hashDefinition(path: string, kind: Kind): [number, number] {
  let check: number = kind;
  for (let at = 0; at < path.length; at++)
    check = Math.imul((check ^ (check >>> 13)) + path.charCodeAt(at), 0x85ebca6b);
  return [hashText(path, FNV_OFFSET + kind), check];
}
