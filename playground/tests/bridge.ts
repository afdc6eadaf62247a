// Lets tests/tools/run_wasm_cases.py call the engine: node bridge.mjs ENGINE.wasm
// Each line of input is a request, and each line of output its events and its ending.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

import { instantiate } from '../page/engine/instance';
import type { Batch, EngineEvent, Request } from '../page/engine/protocol';

const events: EngineEvent[] = [];
const module = await WebAssembly.compile(readFileSync(process.argv[2] ?? ''));
const start = () => instantiate(module, (event) => events.push(event), () => undefined);

let perform = await start();
for await (const line of createInterface({ input: process.stdin })) {
  const ending = perform(JSON.parse(line) as Request);
  console.log(JSON.stringify({ events: events.splice(0), ending } satisfies Batch));
  if (ending === 'crashed') perform = await start();
}
