// rustdoc documents std's Windows and ARM items on every machine. Their `cfg` says where they compile.

const OPERATING_SYSTEMS: Record<string, string | undefined> = { win32: 'windows', darwin: 'macos', sunos: 'solaris' };
const ARCHITECTURES: Record<string, string | undefined> = { x64: 'x86_64', ia32: 'x86', arm64: 'aarch64' };

export type Platform = Record<string, string | undefined>;

export const HOST: Platform = {
  target_os: OPERATING_SYSTEMS[process.platform] ?? process.platform,
  target_arch: ARCHITECTURES[process.arch] ?? process.arch,
  target_family: process.platform === 'win32' ? 'windows' : 'unix',
  target_vendor: process.platform === 'darwin' ? 'apple' : 'unknown',
};

/** Whether a `cfg` expression is false on the platform, whatever its features and other options are. */
export function excludes(condition: string, platform: Platform): boolean {
  const tokens = condition.match(/"[^"]*"|\w+|[()=]/g) ?? [];
  let at = 0;
  const evaluate = (): boolean | undefined => {
    const word = tokens[at++];
    if (tokens[at] === '=') {
      const value = tokens[(at += 2) - 1];
      return word.startsWith('target_') && platform[word] ? `"${platform[word]}"` === value : undefined;
    }
    if (tokens[at] !== '(') return word === 'unix' || word === 'windows' ? platform.target_family === word : undefined;
    const parts: (boolean | undefined)[] = [];
    for (at++; at < tokens.length && tokens[at] !== ')';) parts.push(evaluate());
    at++;
    const decisive = word === 'any';
    const value = parts.includes(decisive) ? decisive : parts.includes(undefined) ? undefined : !decisive;
    return word === 'not' && value !== undefined ? !value : value;
  };
  return evaluate() === false;
}
