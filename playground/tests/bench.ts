// Times programs/bench in the page and with the command, by turns: node bench.mjs [NAME...]
// Without names, it also holds every count of the study against the command's.
// Each time is the meter's, and the median of the rounds. Each round has a page that is newly opened.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

import { command, counts, launch, PAGE_FILE, ROOT, Visitor } from './browser';

const ROUNDS = 3;
const folder = join(ROOT, 'programs/bench');
const all = readdirSync(folder).flatMap((file) => /^(.*)\.mod$/.exec(file)?.[1] ?? []);
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
const browser = await launch();
const starts: number[] = [];

async function secondsInPage(name: string): Promise<number> {
  const visitor = new Visitor(await browser.newPage());
  await visitor.visit();
  starts.push(await visitor.page.evaluate(() => performance.getEntriesByName('ready')[0]?.startTime ?? NaN));
  await visitor.rests();
  const files = ['mod', 'sig'].map((kind) => [`${name}.${kind}`, readFileSync(join(folder, `${name}.${kind}`))] as const);
  await visitor.open(Object.fromEntries(files));
  // The check of the new text should not share the processor with the run.
  await visitor.page.waitForTimeout(1000);
  if (!(await visitor.perform('Run')).startsWith('1 answer')) throw new Error(`${name} has no answer`);
  const [, figure, unit] = /^run +([\d.]+) (m?s)/m.exec(await visitor.text('#meter-text')) ?? [];
  await visitor.page.close();
  return Number(figure) / (unit === 'ms' ? 1000 : 1);
}

function secondsOfCommand(name: string): number {
  const record = command('run', join(folder, `${name}.mod`), '--stats', '--format', 'json');
  return (JSON.parse(record) as { stats: { seconds: number } }).stats.seconds;
}

/** From the click on Stop to the answer of the next query, and to the end of the worker that was stopped. */
async function timeStopping(): Promise<string> {
  const visitor = new Visitor(await browser.newPage());
  await visitor.visit();
  await visitor.type('#query', 'pi p\\ (p :- p) => p');
  await visitor.press('Run');
  await visitor.type('#query', 'true');
  const closed = Promise.race(visitor.page.workers().map((worker) => new Promise((end) => worker.once('close', end))));
  const started = performance.now();
  const elapsed = () => (performance.now() - started).toFixed(0);
  await visitor.press('Stop');
  await visitor.perform('Run');
  const answered = elapsed();
  await closed;
  const text = `after Stop, the next answer came in ${answered} ms, and the old worker was gone in ${elapsed()} ms`;
  await visitor.page.close();
  return text;
}

const ratios = [];
console.log('program      command     page  ratio');
for (const name of names) {
  const times = { command: [] as number[], page: [] as number[] };
  for (let round = 0; round < ROUNDS; round++) {
    times.command.push(secondsOfCommand(name));
    times.page.push(await secondsInPage(name));
  }
  const [native, page] = [median(times.command), median(times.page)];
  ratios.push(page / native);
  console.log(`${name.padEnd(12)} ${native.toFixed(3)} s  ${page.toFixed(3)} s  ${(page / native).toFixed(2)}`);
}
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
console.log(`geometric mean ${mean.toFixed(2)}, worst ${Math.max(...ratios).toFixed(2)}`);
console.log(`ready after ${median(starts).toFixed(0)} ms in the median, and ${Math.max(...starts).toFixed(0)} ms at worst`);
console.log(`${statSync(PAGE_FILE).size.toLocaleString('en')} bytes, in Chromium ${browser.version()}`);
console.log(await timeStopping());
if (names === all) {
  const visitor = new Visitor(await browser.newPage());
  await visitor.visit();
  const started = performance.now();
  const study = await visitor.study();
  const seconds = (performance.now() - started) / 1000;
  assert.deepEqual(counts(study), counts(command('study', '--format', 'json')));
  console.log(`the study took ${seconds.toFixed(0)} s, and its ${study.split('"heap":').length - 1} runs have the command's counts`);
}
await browser.close();
