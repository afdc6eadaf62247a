// One engine, called directly. The worker has one, and so do the tests of the language.
import createEngine from 'built:engine';

import { type Ending, type EngineEvent, failure, type Request } from './protocol';

export type Perform = (request: Request) => Ending;

/** Half of a surrogate pair has no form in UTF-8. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '\uFFFD') : value;
}

function causeOf(crash: unknown): string {
  // Firefox calls the error of a full stack InternalError.
  const isStack = crash instanceof Error && /call stack|recursion/i.test(crash.message);
  return isStack ? "the browser's stack ran out" : `the engine ended unexpectedly: ${String(crash)}`;
}

/** `onTurn` is called every few thousand steps of a run. */
export async function instantiate(
  module: WebAssembly.Module,
  tell: (event: EngineEvent) => void,
  onTurn: () => void,
): Promise<Perform> {
  const json = new TextDecoder();
  // A character may be split between two writes.
  const streams = { output: new TextDecoder(), errors: new TextDecoder() };
  const write = (isError: boolean, text: string) => {
    if (text !== '') tell({ type: 'output', isError, text });
  };
  const engine = await createEngine({
    instantiateWasm: (imports, accept) => accept(new WebAssembly.Instance(module, imports)),
    print: (line) => write(false, `${line}\n`),
    printErr: (line) => write(true, `${line}\n`),
    onEvent: (bytes) => tell(JSON.parse(json.decode(bytes)) as EngineEvent),
    onOutput: (isError, bytes) =>
      write(isError, (isError ? streams.errors : streams.output).decode(bytes, { stream: true })),
    onTurn,
  });
  return (request) => {
    try {
      const succeeded = engine._perform(engine.stringToNewUTF8(JSON.stringify(request, wellFormed)));
      write(false, streams.output.decode());
      write(true, streams.errors.decode());
      return succeeded ? 'done' : 'failed';
    } catch (crash) {
      tell(failure(causeOf(crash)));
      return 'crashed';
    }
  };
}
