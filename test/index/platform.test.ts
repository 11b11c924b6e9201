import assert from 'node:assert/strict';
import { excludes } from '../../server/index/platform';

describe('a cfg condition', () => {
  const linux = { target_os: 'linux', target_family: 'unix', target_arch: 'x86_64' };
  for (const [condition, isExcluded] of Object.entries({
    windows: true,
    unix: false,
    'any(target_arch = "x86", target_arch = "x86_64")': false,
    'all(unix, target_os = "macos")': true,
    'not(target_family = "unix")': true,
    'all(windows, feature = "net")': true,
    'any(windows, feature = "net")': false,
    'not(target_env = "musl")': false,
    'all(': false,
  })) {
    it(`${condition} ${isExcluded ? 'rules out' : 'allows'} Linux`, () =>
      assert.equal(excludes(condition, linux), isExcluded));
  }
});
