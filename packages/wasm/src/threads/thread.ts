import { ThreadDied, withinTimeLimit } from '@samedice/sim/backend';
import { Instances } from './instances.ts';
import { type Exports, type Reply, type Request, serve } from './serve.ts';

/** Serves one request at a time. */
export interface Thread {
  readonly instances: Instances;
  /** `isBrief` says that the request is sure to take little time. */
  send(request: Request, isBrief?: boolean): Promise<Reply>;
}

export interface WorkerThread extends Thread {
  /** Rejects if the worker could not start. */
  readonly ready: Promise<unknown>;
  /** Whether it keeps the process alive. */
  hold(held: boolean): void;
  stop(): Promise<unknown>;
}

/** A request would have held the calling thread for too long, and was cut off. */
export class Overran extends Error {}

export interface CallingThread extends Thread {
  /** If not, it rejects a long request with Overran, and is then of no further use. */
  isPatient: boolean;
}

export function callingThread(): CallingThread {
  const state: Exports[] = [];
  return {
    instances: new Instances(),
    isPatient: false,
    async send({ module, ...request }: Request, isBrief: boolean = false): Promise<Reply> {
      // A page may not instantiate a large module in any other way.
      const env = { memory: request.memory as WebAssembly.Memory };
      if (module)
        state[request.slot] = (await WebAssembly.instantiate(module, { env })).exports as unknown as Exports;
      // A time limit starts a thread of its own, which takes longer than a small batch does.
      if (this.isPatient || isBrief) return serve(state, request);
      const served = withinTimeLimit(() => serve(state, request));
      if (!served) throw new Overran();
      return served.value;
    },
  };
}

interface Port {
  postMessage(request: Request): void;
  terminate(): unknown;
  ref?(): void;
  unref?(): void;
}

/** `port` is the source text for the worker's end of the channel. */
function workerScript(port: string): string {
  return `{
    const port = ${port};
    const state = [];
    port.addEventListener('message', (event) => {
      const reply = (${serve})(state, event.data);
      port.postMessage(reply, reply.buffers);
    });
    port.postMessage('ready');
  }`;
}

function openPort(onMessage: (reply: Reply) => void, onError: (error: Error) => void): Port {
  const node = globalThis.process?.getBuiltinModule?.('node:worker_threads');
  if (node) {
    const script = workerScript("process.getBuiltinModule('node:worker_threads').parentPort");
    // No flags and no NODE_OPTIONS, so that a worker does not load the loaders of the main thread.
    return new node.Worker(script, { eval: true, execArgv: [], env: {} })
      .on('message', onMessage)
      .on('error', onError)
      .on('exit', (code) => onError(new Error(`it exited with code ${code}`)));
  }
  const url = URL.createObjectURL(new Blob([workerScript('self')], { type: 'text/javascript' }));
  // A page with no origin, such as a file, may start only classic workers, and Deno only modules.
  const worker = new Worker(url, { type: 'Deno' in globalThis ? 'module' : 'classic' });
  URL.revokeObjectURL(url);
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = ({ message }) => onError(new Error(message ?? 'A worker could not be loaded.'));
  return worker;
}

export function startWorker(): WorkerThread {
  let waiting: { resolve(reply: Reply): void; reject(error: Error): void };
  let failure: Error | undefined;
  let port: Port | undefined;

  function fail(error: Error): void {
    failure ??= error;
    waiting.reject(failure);
  }

  const replyTo = (act: () => void): Promise<Reply> =>
    new Promise((resolve, reject) => {
      if (failure) throw failure;
      waiting = { resolve, reject };
      act();
    });

  return {
    ready: replyTo(() => {
      port = openPort(
        (reply) => waiting.resolve(reply),
        (cause) => fail(new ThreadDied(cause.message, { cause })),
      );
    }),
    instances: new Instances(),
    hold: (held) => (held ? port?.ref?.() : port?.unref?.()),
    send: (request) => replyTo(() => port?.postMessage(request)),
    async stop() {
      fail(new Error('The run was stopped.'));
      await port?.terminate();
    },
  };
}
