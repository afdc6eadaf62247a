// What bundle.ts supplies.

declare module 'built:engine' {
  export interface Exports {
    stringToNewUTF8(text: string): number;
    _perform(request: number): number;
  }
  export default function create(options: {
    instantiateWasm(imports: WebAssembly.Imports, accept: (instance: WebAssembly.Instance) => void): void;
    print(line: string): void;
    printErr(line: string): void;
    onEvent(json: Uint8Array): void;
    onOutput(isError: boolean, bytes: Uint8Array): void;
    onTurn(): void;
  }): Promise<Exports>;
}

declare module 'built:parts' {
  /** The source text of the worker. */
  export const worker: string;
  /** By their paths below programs/. */
  export const programs: Record<string, string>;
  export const licences: string;
}
