// The language server's entry point.
import { createConnection } from 'vscode-languageserver/node';
import { keepHeapSmall } from '../heap';
import { answerRefusals, lifeCycleStrategy } from './life-cycle';
import { serve } from './server';

const namesTransport = process.argv.some((arg) => /^--(stdio|node-ipc|socket|pipe)\b/.test(arg));
if (!namesTransport) process.argv.push('--stdio');
keepHeapSmall();
const connection = createConnection({ messageStrategy: lifeCycleStrategy() });
answerRefusals(connection);
serve(connection, __dirname);
