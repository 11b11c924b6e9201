// The child process that turns rustdoc JSON into segments. It keeps that work off the thread that
// answers queries, and gives the memory back by ending. One JSON line in, one out.
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { buildSegment } from '../index/build';
import { messageOf } from '../project/problem';
import type { BuildJob, BuildReply } from './indexer-pool';

createInterface({ input: process.stdin }).on('line', (line) => {
  const { jsonFile, segmentFile, options } = JSON.parse(line) as BuildJob;
  const reply: BuildReply = {};
  try {
    writeFileSync(segmentFile, buildSegment(jsonFile, options));
  } catch (error) {
    reply.error = messageOf(error);
  }
  process.stdout.write(`${JSON.stringify(reply)}\n`);
});
