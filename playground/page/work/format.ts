// The visitor's work, as links and the browser's storage hold it. docs/playground.md describes it.
// Whatever an earlier version wrote must still be read: tests/fixtures has one of each.
import * as v from 'valibot';

export const VERSION = 1;
export const MOST_FILES = 50;
export const MOST_FILE_BYTES = 2 << 20;

const FileName = v.pipe(
  v.string(),
  v.regex(/^(?!\.\.?$)[^/\\:<>\p{Cc}]{1,100}$/u, 'a name has 1 to 100 characters, and none of / \\ : < >'),
);

const wholeNumber = (least: number, most: number) =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));

const Settings = v.object({
  strategy: v.pipe(v.string(), v.maxLength(100)),
  annotations: v.boolean(),
  unify: v.picklist(['huet', 'pattern', 'late']),
  allAnswers: v.boolean(),
  thesisConditions: v.boolean(),
  huetDepth: v.nullable(wholeNumber(0, 1e9)),
  timeout: v.nullable(v.pipe(v.number(), v.gtValue(0), v.maxValue(1e6))),
  vary: v.pipe(
    v.object({ variable: v.string(), from: wholeNumber(1, 1e9), to: wholeNumber(1, 1e9) }),
    v.check(({ from, to }) => from <= to, 'the range is empty'),
  ),
});

const Work = v.pipe(
  v.object({
    version: v.literal(VERSION),
    files: v.pipe(v.array(v.object({ name: FileName, text: v.string() })), v.maxLength(MOST_FILES)),
    main: v.string(),
    query: v.string(),
    input: v.string(),
    settings: Settings,
  }),
  v.check(({ files }) => new Set(files.map(({ name }) => name)).size === files.length, 'two files have one name'),
  v.check(({ files, main }) => files.some(({ name }) => name === main), 'the file to run is missing'),
);

export type Work = v.InferOutput<typeof Work>;
export type Settings = Work['settings'];
export type SourceFile = Work['files'][number];

export function newWork(files: SourceFile[], main: string, query: string): Work {
  const settings: Settings = {
    strategy: 'combined',
    annotations: true,
    unify: 'huet',
    allAnswers: false,
    thesisConditions: false,
    huetDepth: null,
    timeout: null,
    vary: { variable: 'N', from: 100, to: 1600 },
  };
  return { version: VERSION, files, main, query, input: '', settings };
}

/** Throws an error that says what is wrong. */
export function readWork(data: unknown): Work {
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), data))
    throw new Error('it was made by a newer version of this page');
  const read = v.safeParse(Work, data, { abortEarly: true });
  if (read.success) return read.output;
  const path = v.getDotPath(read.issues[0]);
  throw new Error(`${path === null ? '' : `${path}: `}${read.issues[0].message.slice(0, 200)}`);
}

/** Empty if a file may have that name. */
export function faultOfName(name: string): string {
  return v.safeParse(FileName, name).issues?.[0].message ?? '';
}

export const isTermFile = (name: string): boolean => name.toLowerCase().endsWith('.lam');
export const isRunnable = (name: string): boolean => /\.(mod|elpi|lam)$/.test(name);
