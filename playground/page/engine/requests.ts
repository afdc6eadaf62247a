// From the visitor's work to what the engine is asked.
import type { Work } from '../work/format';
import type { EngineOptions, Request } from './protocol';

const DEFAULTS: EngineOptions = { strategy: 'combined', annotations: true, unify: 'huet', maxMemory: 512 << 20 };

export function loadRequest(work: Work, overrides: Partial<EngineOptions> = {}): Request {
  const { strategy, annotations, unify, thesisConditions, huetDepth, timeout } = work.settings;
  const options: EngineOptions = {
    strategy,
    annotations,
    unify,
    conditions: thesisConditions ? 'thesis' : 'none',
    huetDepth: huetDepth ?? undefined,
    timeout: timeout ?? undefined,
    maxMemory: DEFAULTS.maxMemory,
    ...overrides,
  };
  return { command: 'load', files: work.files, main: work.main, input: work.input, options };
}

export function goalRequest(command: 'run' | 'compare', work: Work): Request {
  return { command, goal: work.query, mostAnswers: work.settings.allAnswers ? undefined : 1 };
}

export function varyRequest(work: Work): Request {
  const { variable, from, to } = work.settings.vary;
  const values = [];
  for (let value = from; value <= to; value *= 2) values.push(value);
  return { command: 'vary', goal: work.query, mostAnswers: work.settings.allAnswers ? undefined : 1, variable, values };
}

export function studyRequest(workloads: string[]): Request {
  return { command: 'study', workloads, options: DEFAULTS };
}

const COUNTDOWN = 'type count int -> o. count 0 :- !. count N :- M is N - 1, count M.';

/**
 * A browser optimises the machine's loop only once that has run for a while, and takes some tenths of a
 * second over it. These make it do so while the visitor reads.
 */
export const WARM_UP: Request[] = [
  { command: 'load', files: [{ name: 'count.mod', text: COUNTDOWN }], main: 'count.mod', input: '', options: { ...DEFAULTS, maxMemory: 64 << 20 } },
  { command: 'run', goal: 'count 200000' },
];
