// A program suggests goals in its comments, as the commands that run them:
//
//   %   lamprey run lists.mod -q 'append X Y [1, 2]' --all
//   %   lamprey compare lets.mod -q 'run N' --vary N=100..1600
import type { Settings } from './format';

export interface Suggestion {
  action: 'run' | 'compare' | 'vary';
  query: string;
  settings: Partial<Settings>;
}

const MOST_SUGGESTIONS = 6;
const COMMAND = /^% +lamprey (run|compare) \S+(?: -q '([^'\n]*)')?(.*)$/gm;

export function suggestionsIn(text: string): Suggestion[] {
  return [...text.matchAll(COMMAND)].slice(0, MOST_SUGGESTIONS).map(([, command, query = 'main', flags = '']) => {
    const allAnswers = flags.includes('--all');
    const [, variable, from, to] = /--vary (\w+)=([1-9]\d{0,8})\.\.(\d{1,9})\b/.exec(flags) ?? [];
    if (variable !== undefined && Number(from) <= Number(to))
      return { action: 'vary', query, settings: { allAnswers, vary: { variable, from: Number(from), to: Number(to) } } };
    return { action: command === 'run' ? 'run' : 'compare', query, settings: { allAnswers } };
  });
}
