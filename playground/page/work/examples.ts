// The programs that come with the page.
import { programs } from 'built:parts';

import { isRunnable, isTermFile, newWork, type SourceFile, type Work } from './format';
import { suggestionsIn } from './suggestions';

export interface Example {
  group: string;
  label: string;
  /** Gives a new copy each time. */
  work(): Work;
}

/** The file, its signature, and the modules that it takes in. */
function filesOf(folder: string, name: string): SourceFile[] {
  const text = programs[folder + name];
  if (text === undefined) return [];
  if (!name.endsWith('.mod')) return [{ name, text }];
  const others = [...text.matchAll(/^accumulate (\w+)\./gm)].map(([, module = '']) => `${module}.mod`);
  return [{ name, text }, ...[name.replace(/mod$/, 'sig'), ...others].flatMap((other) => filesOf(folder, other))];
}

function exampleAt(path: string, text: string): Example {
  const name = path.replace(/.*\//, '');
  const folder = path.slice(0, -name.length);
  const subject = /^(?:%|--) ([^.,:;(\n]*)/.exec(text)?.[1]?.trim() ?? '';
  return {
    group: folder === '' ? 'Workloads of the study' : 'Examples',
    label: `${name}: ${subject}`,
    work() {
      const first = suggestionsIn(text)[0];
      const work = newWork(filesOf(folder, name), name, isTermFile(name) ? '' : (first?.query ?? 'main'));
      Object.assign(work.settings, first?.settings);
      return work;
    },
  };
}

const blank = (label: string, name: string, text: string, query: string): Example => ({
  group: 'New',
  label,
  work: () => newWork([{ name, text }], name, query),
});

export const FIRST_EXAMPLE = exampleAt('examples/lets.mod', programs['examples/lets.mod'] ?? '');

export const EXAMPLES: Example[] = [
  ...Object.entries(programs)
    .filter(([path]) => isRunnable(path))
    .map(([path, text]) => exampleAt(path, text)),
  blank('A Teyjus module', 'main.mod', 'module main.\n\ntype main o.\n\nmain :- print "Hello\\n".\n', 'main'),
  blank('An Elpi program', 'main.elpi', 'pred main.\nmain :- print "Hello".\n', 'main'),
  blank('Bare λ-terms', 'main.lam', '-- Each term begins at the margin.\n(\\x. x x) (\\y. y)\n', ''),
];
