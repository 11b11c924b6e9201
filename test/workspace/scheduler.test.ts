import assert from 'node:assert/strict';
import { join } from 'node:path';
import { mock } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { Scheduler } from '../../server/workspace/scheduler';
import type { SearchIndex } from '../../server/workspace/search-index';
import { DEFAULT_SETTINGS } from '../../server/workspace/settings';
import { realPath } from '../../server/project/paths';
import { stampAll } from '../../server/project/stamps';

describe('while a build fails, a reported change', () => {
  beforeEach(() => mock.timers.enable({ apis: ['setTimeout'] }));
  afterEach(() => mock.timers.reset());
  const known = realPath(__filename);

  async function startsPass(file: string, watched = stampAll([known])) {
    let passes = 0;
    const index = { update: async () => (passes++, { complete: false, manifests: new Set(), watched }) };
    const sources = { std: false, folders: [], below: 'never' as const, trusted: true, settings: DEFAULT_SETTINGS };
    const scheduler = new Scheduler(index as unknown as SearchIndex, sources);
    scheduler.start();
    await setImmediate();
    scheduler.filesChanged([file]);
    mock.timers.runAll();
    await scheduler.stop();
    return passes > 1;
  }

  it('starts a pass if the file is new', async () => assert.ok(await startsPass(join(__dirname, 'new.rs'))));

  it('starts a pass if the file differs', async () => assert.ok(await startsPass(known, { [known]: '1 1' })));

  it('starts none if the last pass has seen it, as when a build script made it', async () =>
    assert.equal(await startsPass(known), false));
});
