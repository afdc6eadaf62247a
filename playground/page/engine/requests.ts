// From the visitor's work to what the engine is asked.
import type { Work } from '../work/format';
import type { EngineOptions, Request } from './protocol';

export const MAX_MEMORY = 512 << 20;

export function loadRequest(work: Work, overrides: Partial<EngineOptions> = {}): Request {
  const { strategy, annotations, unify, thesisConditions, huetDepth, timeout } = work.settings;
  const options: EngineOptions = {
    strategy,
    annotations,
    unify,
    conditions: thesisConditions ? 'thesis' : 'none',
    huetDepth: huetDepth ?? undefined,
    timeout: timeout ?? undefined,
    maxMemory: MAX_MEMORY,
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

export const STUDY_REQUEST: Request = {
  command: 'study',
  options: { strategy: 'combined', annotations: true, unify: 'huet', maxMemory: MAX_MEMORY },
};
