// The editor reads markup in most strings that it shows. These keep text from crates, cargo and users as text.

/** For quick-pick rows and the status bar, where `$(name)` is an icon. A backslash elsewhere would be shown. */
export function withoutIcons(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/\$\([A-Za-z0-9-]+(?:~[A-Za-z]+)?\)/g, '\\$&');
}

/** For notifications, where `[label](command:...)` is a link and nothing escapes it. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}
