import assert from 'node:assert/strict';
import { join } from 'node:path';
import { type Command, runProcess } from '../../server/project/process';

function run(command: Partial<Command>) {
  const supervision = { signal: new AbortController().signal, background: false, log() {} };
  const whole = { program: process.execPath, args: ['-p', '1'], cwd: __dirname, env: process.env, ...command };
  return runProcess(whole, supervision, { patience: 'question' });
}

describe('running a program', () => {
  const unstartable: Record<string, Partial<Command>> = {
    'is missing': { program: join(__dirname, 'absent') },
    'is to work in a file': { cwd: __filename },
    'is given a NUL': { env: { SETTING: '\0' } },
  };
  for (const [what, command] of Object.entries(unstartable)) {
    it(`gives a failure, and no exception, if it ${what}`, async () => {
      const { ok, failure } = await run(command);
      assert.equal(ok, false);
      assert.match(failure, /could not be started/);
    });
  }

  for (const seconds of ['9999999', '-1']) {
    it(`lets it finish under a timeout of ${seconds}`, async () => {
      const before = process.env;
      process.env = { ...before, RUST_TYPE_SEARCH_TIMEOUT: seconds };
      const { failure, stdout } = await run({}).finally(() => (process.env = before));
      assert.deepEqual([failure, stdout], ['', '1\n']);
    });
  }
});
