// The page's end of a worker. A page that is opened as a file can share no memory with its worker, so
// it cannot interrupt a run: it ends the worker, and starts another.
import { worker as workerSource } from 'built:parts';

import { type Batch, type Ending, type EngineEvent, failure, type Request } from './protocol';

const workerUrl = URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }));

export type Listener = (events: EngineEvent[]) => void;

export class EngineClient {
  #worker: Worker;
  #pending: { listener: Listener; end: (ending: Ending | 'stopped') => void } | undefined;

  constructor(private readonly module: WebAssembly.Module) {
    this.#worker = this.#start();
  }

  get isBusy(): boolean {
    return this.#pending !== undefined;
  }

  /** A request that is still under way is stopped. */
  perform(request: Request, listener: Listener): Promise<Ending | 'stopped'> {
    if (this.isBusy) this.restart();
    this.#worker.postMessage(request);
    return new Promise((end) => (this.#pending = { listener, end }));
  }

  /** It also gives the browser back the engine's memory, which never shrinks otherwise. */
  restart(): void {
    this.#worker.terminate();
    this.#worker = this.#start();
    this.#pending?.end('stopped');
    this.#pending = undefined;
  }

  #start(): Worker {
    const worker = new Worker(workerUrl);
    const receive = (batch: Batch) => {
      if (worker === this.#worker) this.#receive(batch);
    };
    worker.onmessage = ({ data }: MessageEvent<Batch>) => receive(data);
    worker.onerror = (error) =>
      receive({ events: [failure(`the engine ended unexpectedly: ${error.message}`)], ending: 'crashed' });
    worker.postMessage(this.module);
    return worker;
  }

  #receive({ events, ending }: Batch): void {
    const pending = this.#pending;
    pending?.listener(events);
    if (pending === undefined || ending === undefined) return;
    this.#pending = undefined;
    if (ending === 'crashed') this.restart();
    pending.end(ending);
  }
}
