// Everything that a model does happens here, so that the page can end it at any moment.

import { probeGpu } from '@samedice/gpu';
import type { Message, Request } from './messages.ts';
import { runJob } from './run-job.ts';
import { findEndlessLoop } from './trace.ts';

const post = (message: Message): void => self.postMessage(message);

self.onmessage = ({ data: { job, trace } }: MessageEvent<Request>): Promise<void> =>
  trace === undefined ? runJob(job, post) : findEndlessLoop(job, trace, post);
void probeGpu().then((gpu) => post({ kind: 'ready', gpu }));
