// Runs the engine off the page's thread. Its first message is the compiled module; the rest are requests.
import { instantiate, type Perform } from './instance';
import { type Batch, type Ending, type EngineEvent, failure, type Request } from './protocol';

// A message for each event would flood the page.
const MILLISECONDS_PER_BATCH = 40;

let waiting: EngineEvent[] = [];
let lastSent = 0;
let engine: Promise<Perform> | undefined;

function send(ending?: Ending): void {
  postMessage({ events: waiting, ending } satisfies Batch);
  waiting = [];
  lastSent = performance.now();
}

function sendIfDue(): void {
  if (waiting.length > 0 && performance.now() - lastSent >= MILLISECONDS_PER_BATCH) send();
}

function tell(event: EngineEvent): void {
  const last = waiting.at(-1);
  if (event.type === 'output' && last?.type === 'output' && last.isError === event.isError) {
    last.text += event.text;
  } else {
    waiting.push(event);
  }
  sendIfDue();
}

onmessage = ({ data }: MessageEvent<WebAssembly.Module | Request>) => {
  if (!('command' in data)) {
    engine = instantiate(data, tell, sendIfDue);
    return;
  }
  engine?.then(
    (perform) => send(perform(data)),
    (error: unknown) => {
      tell(failure(`the engine cannot start: ${String(error)}`));
      send('crashed');
    },
  );
};
