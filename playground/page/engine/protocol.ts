// What passes between the page and playground/engine. It is not stored, so it has no version.

export interface EngineOptions {
  strategy: string;
  annotations: boolean;
  unify: string;
  maxMemory: number;
  huetDepth?: number;
  timeout?: number;
  conditions?: string;
  defined?: string[];
  allWarnings?: boolean;
  sandbox?: boolean;
  gcStress?: boolean;
}

/** Without `mostAnswers`, all are sought. */
export type Request =
  | { command: 'about' }
  | { command: 'load'; files: { name: string; text: string }[]; main: string; input: string; options: EngineOptions }
  | { command: 'check'; goal: string }
  | { command: 'run' | 'compare'; goal: string; mostAnswers?: number }
  | { command: 'more'; mostAnswers?: number }
  | { command: 'vary'; goal: string; mostAnswers?: number; variable: string; values: number[] }
  | { command: 'study'; workloads: string[]; options: EngineOptions };

export interface Message {
  type: 'message';
  severity: 'error' | 'warning' | 'note';
  /** FILE:LINE:COLUMN, or empty. */
  place: string;
  /** In characters, from the place on. */
  length: number;
  text: string;
  detail: string;
}

export interface Report {
  type: 'report';
  html: string;
  csv: string;
  json: string;
}

export interface Workload {
  name: string;
  summary: string;
}

export type EngineEvent =
  | Message
  | Report
  | { type: 'about'; version: string; strategies: string[]; workloads: Workload[] }
  | { type: 'output'; isError: boolean; text: string }
  | { type: 'answer'; text: string }
  | { type: 'normalForm'; place: string; text: string }
  | { type: 'meter'; text: string }
  | { type: 'progress'; number: number; runs: number; subject: string; strategy: string }
  // The query may have more answers; it has called `halt`; a run has met a limit.
  | { type: 'paused' }
  | { type: 'halted' }
  | { type: 'limit' };

/** After a crash, the engine cannot be used again. */
export type Ending = 'done' | 'failed' | 'crashed';

/** From the worker. The last batch of a request has its ending. */
export interface Batch {
  events: EngineEvent[];
  ending?: Ending;
}

export function failure(text: string): Message {
  return { type: 'message', severity: 'error', place: '', length: 0, text, detail: '' };
}

export interface Place {
  file: string;
  line: number;
  column: number;
}

export const QUERY_FILE = '<query>';

export function parsePlace(place: string): Place | undefined {
  const [, file, line, column] = /^(?:\.\/)?(.+):(\d+):(\d+)$/.exec(place) ?? [];
  return file === undefined ? undefined : { file, line: Number(line), column: Number(column) };
}
