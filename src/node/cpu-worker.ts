// A further thread of the cpu back end, under Node and Deno.
import { workerData } from 'node:worker_threads';
import { assist, type Assignment } from '../cpu/threads.js';

assist(workerData as Assignment);
