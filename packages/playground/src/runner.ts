import type { Job, Message, Request } from './messages.ts';

/** A model that is not compiled is looked into after so long without a result. */
const PATIENCE_MS = 3000;

function startWorker(listener: (message: Message) => void): Worker {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<Message>): void => listener(data);
  worker.onerror = ({ message }: ErrorEvent): void => {
    const cause = message ?? 'The worker could not be loaded. Start the server again and reload the page.';
    listener({ kind: 'failed', problem: { message: cause } });
  };
  return worker;
}

function stopWorker(worker: Worker | undefined): void {
  if (worker) worker.onmessage = null;
  worker?.terminate();
}

/** The page's end of the worker. One worker serves job after job, so a GPU is opened and tested only once. */
export class Runner {
  readonly #listener: (message: Message) => void;
  #worker: Worker;
  /** The job, for as long as nothing shows that its loops must end. */
  #watched: Job | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #tracer: Worker | undefined;

  constructor(listener: (message: Message) => void) {
    this.#listener = listener;
    this.#worker = startWorker((message) => this.#receive(message));
  }

  run(job: Job): void {
    this.#watch(job, 0);
    this.#worker.postMessage({ job } satisfies Request);
  }

  /** Replaces the worker, since a model that is not compiled may never yield. */
  cancel(): void {
    this.#watch(undefined, 0);
    stopWorker(this.#worker);
    this.#worker = startWorker((message) => this.#receive(message));
  }

  #receive(message: Message): void {
    if (message.kind === 'progress') this.#watch(this.#watched, message.result.replications);
    else if (message.kind !== 'ready' && message.kind !== 'notice') this.#watch(undefined, 0);
    this.#listener(message);
  }

  /** If the worker stays silent, a second one runs the same replications, and follows their loops. */
  #watch(job: Job | undefined, done: number): void {
    clearTimeout(this.#timer);
    stopWorker(this.#tracer);
    [this.#watched, this.#tracer] = [job, undefined];
    if (!job) return;
    this.#timer = setTimeout(() => {
      const message = `Nothing has come back for ${PATIENCE_MS / 1000} seconds. The model may be slow, or it may never end. Cancel stops it.`;
      this.#listener({ kind: 'stalled', problem: { message } });
      this.#tracer = startWorker((found) => found.kind === 'stalled' && this.#listener(found));
      this.#tracer.postMessage({ job, trace: done } satisfies Request);
    }, PATIENCE_MS);
  }
}
