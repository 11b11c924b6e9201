import assert from 'node:assert/strict';
import { splitCargoArgs } from '../../server/project/cargo';
import { summarizeErrors } from '../../server/project/problem';

describe("the user's cargo arguments", () => {
  it('go to the commands that accept them', () => {
    const args = [
      '--frozen',
      '--offline',
      '--locked',
      '--config',
      'a=1',
      '--target',
      'x',
      '--target=y',
      '--release',
      '-Zfoo',
    ];
    assert.deepEqual(splitCargoArgs(args), {
      everywhere: ['--offline', '--config', 'a=1', '-Zfoo'],
      selection: ['--target', 'x', '--target=y'],
      checkOnly: ['--release'],
    });
  });

  it('choose features for resolving too, and cannot choose the build folder', () => {
    const features = ['--features', 'a', '--features=b', '-F', 'c', '-Fd', '--all-features', '--no-default-features'];
    assert.deepEqual(splitCargoArgs(['--target-dir', 'x', ...features, '--target-dir=y']), {
      everywhere: [],
      selection: features,
      checkOnly: [],
    });
  });
});

describe('the summary of errors', () => {
  const cases = {
    'warning: unused\nerror[E0412]: no type `X`\n --> src/lib.rs:1:9\n  |\nerror: aborting':
      'no type `X` (src/lib.rs:1:9)',
    'error: failed to get `a`\n\nCaused by:\n  no route\n\nStack backtrace:\n 0: x': 'failed to get `a`: no route',
    'error: no matching package\nsearched: `abc`\n': 'no matching package',
    'Segmentation fault\n': 'Segmentation fault',
  };
  for (const [output, summary] of Object.entries(cases)) {
    it(`is "${summary}"`, () => assert.equal(summarizeErrors(output), summary));
  }
});
