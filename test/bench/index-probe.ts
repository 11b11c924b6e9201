// Run in a process of its own for each measurement: `parse` or `build`, the sources' folder, then JSON files.
import { readFileSync } from 'node:fs';
import { buildSegment } from '../../server/index/build';
import { Segment } from '../../server/index/segment';
import type { ProbeResult } from './indexing';
import { memoryOf } from './memory';

const [work, root, ...files] = process.argv.slice(2);
const result: ProbeResult = { millis: 0, searchBytes: 0, items: 0, peakBytes: 0 };
for (const file of files) {
  const began = performance.now();
  if (work === 'parse') JSON.parse(readFileSync(file, 'utf8'));
  const bytes = work === 'build' ? buildSegment(file, { spanRoot: root, sourceRoot: root }) : undefined;
  result.millis += performance.now() - began;
  if (!bytes) continue;
  const segment = Segment.open({ size: bytes.length, read: (offset, length) => bytes.slice(offset, offset + length) });
  result.searchBytes += segment.searchBytes;
  result.items += segment.itemCount;
}
console.log(JSON.stringify({ ...result, peakBytes: memoryOf(process.pid, 'VmHWM') }));
