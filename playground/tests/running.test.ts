import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { command, counts, PAGE_FILE, ROOT } from './browser';
import { visit } from './setup';

const LOOPS = `module loops.
type spin, chatter, greet o.
type grow list int -> o.
type nat int -> o.
spin :- spin.
chatter :- print "again\\n", chatter.
greet :- print "one ", print "two", spin.
grow L :- grow [1 | L], L = [].
nat 0.
nat N :- nat M, N is M + 1.
`;

test('the page is under 2 MB', () => assert.ok(statSync(PAGE_FILE).size < 2_000_000));

visit('a first visitor sees the strategies differ, and a click on a figure goes to its clause', async (visitor) => {
  const report = visitor.page.frameLocator('.report');
  assert.match(await report.locator('h1 + p').innerText(), /eager takes \d+ times the cells of implicit.*built ahead/);
  await report.locator('h1 + p + .legend + .charts').waitFor();
  const bars = await report.locator('.charts svg').first().boundingBox();
  assert.ok(bars !== null && bars.y + bars.height < 720, 'the bars are on the first screen');

  await report.getByRole('cell', { name: '638,400' }).first().click();
  await visitor.sees('#editor .cm-focused .cm-activeLine', 'eval (let A Body) N');
  await report.locator('.source tr.linked:visible').last().click();
  await visitor.sees('#editor .cm-focused .cm-activeLine', 'run N :- chain');
});

visit('compare, growth and the study have the counts of the command', async (visitor) => {
  const lets = ['compare', join(ROOT, 'programs/examples/lets.mod'), '--format', 'json'];
  await visitor.type('#query', 'run 30');
  assert.equal(await visitor.perform('Compare strategies'), 'Done');
  const native = command(...lets, '-q', 'run 30', '--profile').replaceAll(join(ROOT, 'programs/examples/'), '');
  assert.deepEqual(counts(await visitor.save('JSON')), counts(native));

  await visitor.press('Growth…');
  await visitor.page.getByLabel('Goal').fill('run N');
  await visitor.page.getByLabel('From', { exact: true }).fill('10');
  await visitor.page.getByLabel('To', { exact: true }).fill('80');
  await visitor.press('Measure');
  await visitor.sees('#results-title', 'How it grows');
  await visitor.rests();
  assert.deepEqual(counts(await visitor.save('JSON')), counts(command(...lets, '-q', 'run N', '--vary', 'N=10..80')));

  // The other two take most of the time. bench.ts holds all six against the command.
  const workloads = ['hilbert', 'funtrans', 'ski', 'church'];
  assert.deepEqual(counts(await visitor.study(workloads)), counts(command('study', ...workloads, '--format', 'json')));
});

visit('answers come one at a time or all, under the settings of the menus', async (visitor) => {
  await visitor.choose('lists.mod');
  await visitor.page.getByLabel('Answers').selectOption('one');
  await visitor.page.getByLabel('Strategy').selectOption('explicit');
  await visitor.page.getByLabel('Annotations').selectOption('off');
  assert.equal(await visitor.run('append X _ [1, 2]'), '1 answer so far');
  assert.match(await visitor.text('#meter'), /strategy +explicit, annotations off/);
  assert.equal(await visitor.perform('Next answer'), '2 answers so far');
  assert.equal(await visitor.perform('All the rest'), '3 answers');
  assert.deepEqual(await visitor.texts('.answer'), ['X = nil\n', 'X = 1 :: nil\n', 'X = 1 :: 2 :: nil\n']);

  assert.equal(await visitor.run('1 = 2'), '0 answers');
  assert.deepEqual(await visitor.texts('.no'), ['no\n']);

  await visitor.page.getByLabel('Answers').selectOption('all');
  assert.equal(await visitor.run('F 1 = 1'), '2 answers');
  await visitor.page.getByLabel('Unify').selectOption('pattern');
  assert.equal(await visitor.perform('Run'), '1 answer');
  assert.match(await visitor.text('.answer'), /unsolved pairs/);

  await visitor.page.getByText('Limits and input').click();
  await visitor.page.getByLabel('std_in').fill('héllo\n');
  await visitor.run('input_line std_in L');
  assert.match(await visitor.text('.answer'), /héllo/);
  await visitor.run('system "ls" S');
  assert.match(await visitor.text('.message'), /a browser has no shell/);
});

visit('every example and workload runs as it is offered', async (visitor) => {
  const names = ['programs', 'programs/examples'].flatMap((folder) => readdirSync(join(ROOT, folder)));
  for (const name of names.filter((file) => /\.(mod|elpi|lam)$/.test(file))) {
    await visitor.choose(name);
    await visitor.sees('#tabs [aria-selected="true"]', name);
    assert.match(await visitor.perform('Run'), /^[1-9]\d* (answer|normal form)s?( so far)?$/, name);
  }
});

visit('bare terms are normalised and compared, and a malformed one spoils no other', async (visitor) => {
  await visitor.open({ 'few.lam': '(\\x. x) a\n\\x. )\n(\\x y. x) b\n' });
  await visitor.sees('#problems', 'few.lam:2:');
  assert.equal(await visitor.perform('Run'), '2 normal forms, and an error');
  assert.deepEqual(await visitor.texts('.answer'), ['a\n', 'λx1. b\n']);
  await visitor.perform('Compare strategies');
  assert.equal((JSON.parse(await visitor.save('JSON')) as { terms: number }).terms, 2);
});

visit('an endless query is stopped, and the next one runs', async (visitor) => {
  await visitor.open({ 'loops.mod': LOOPS });
  await visitor.page.getByLabel('Answers').selectOption('all');
  const endless = [
    ['greet', 'Run', '.output', 'one two'],
    ['chatter', 'Run', '.gap', 'too much'],
    ['nat N', 'Run', '.answer', 'N = 100'],
    ['spin', 'Compare strategies', '#status', /Run/],
  ] as const;
  for (const [query, action, selector, sign] of endless) {
    await visitor.type('#query', query);
    await visitor.press(action);
    await visitor.sees(selector, sign);
    assert.match(await visitor.perform('Stop'), /^Stopped/);
    assert.equal(await visitor.run('X is 6 * 7'), '1 answer');
    assert.deepEqual(await visitor.texts('.transcript > *'), ['X = 42\n']);
  }
});

visit('memory, time and stack that run out are messages', async (visitor) => {
  await visitor.open({ 'loops.mod': LOOPS });
  assert.equal(await visitor.run('grow []'), 'Error');
  assert.match(await visitor.text('.message'), /^loops.mod:8:1: error: the memory limit .* while running 'grow'/);

  await visitor.page.getByText('Limits and input').click();
  await visitor.page.getByLabel('Seconds for each run').fill('0.1');
  await visitor.run('spin');
  assert.match(await visitor.text('.message'), /the time limit/);
  await visitor.page.getByLabel('Seconds for each run').fill('');

  const deep = (depth: number) => `${'[ '.repeat(depth)}1${' ]'.repeat(depth)}`;
  const nestings = {
    'brackets.mod': `type p o.\np :- X = ${deep(50_000)}.`,
    'brackets.elpi': `pred p.\np :- X = ${deep(50_000)}.`,
    'sum.mod': `type p o.\np :- X is ${'1 + '.repeat(50_000)}1.`,
    'binders.lam': `\n${'\\x. x ('.repeat(50_000)}x${')'.repeat(50_000)}`,
  };
  for (const [name, text] of Object.entries(nestings)) {
    await visitor.open({ [name]: text });
    assert.equal(await visitor.perform('Run'), 'Error');
    assert.match(await visitor.text('.message.error'), new RegExp(`^${name}:2:\\d+: error: .*the browser's stack`));
  }
  await visitor.open({ 'shallow.mod': `type p o.\np :- _ = ${deep(200)}.` });
  assert.equal(await visitor.run('p'), '1 answer');
});

visit('long lists and conjunctions need no stack', async (visitor) => {
  const many = (item: (i: number) => string) => Array.from({ length: 10_000 }, (_, i) => item(i)).join(',\n');
  const clauses = (length: string) => `
    head [${many(String)}].
    open X [${many(() => 'X')}].
    sum N :- head L, open 1 M, ${length} L A, ${length} M B, same [${many(() => 'A')}] K, ${length} K C,
      ${many(() => 'same 1 1')}, N is A + B + C.
    same X X.`;
  const types = 'type head list int -> o. type open int -> list int -> o. type sum int -> o. type same A -> A -> o.';
  for (const [name, text] of Object.entries({ 'long.mod': types + clauses('length'), 'long.elpi': clauses('std.length') })) {
    await visitor.open({ [name]: text });
    await visitor.run('sum N');
    assert.deepEqual(await visitor.texts('.answer, .message.error'), ['N = 30000\n'], name);
  }
});
