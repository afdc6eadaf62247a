import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

import { PAGE_FILE } from './browser';
import { visit } from './setup';

visit('an error is underlined at its place as it is typed', async (visitor) => {
  await visitor.type('#editor', 'type p string -> o.\np "😀" :- missing 1.\n');
  await visitor.sees('#problems', "lets.mod:2:10: undeclared constant 'missing'");
  assert.deepEqual(await visitor.texts('#editor .cm-lintRange-error'), ['missing']);
  assert.equal(await visitor.perform('Run'), 'Error');
  await visitor.press('lets.mod:2:10');
  await visitor.page.keyboard.type('un');
  await visitor.sees('#problems', "'unmissing'");

  await visitor.type('#editor', 'type p string -> o.\np Lonely.\n');
  await visitor.type('#query', 'p 17');
  await visitor.sees('#query .cm-lintRange-error', '17');
  assert.deepEqual(await visitor.texts('#editor .cm-lintRange-warning'), ['Lonely']);
  assert.deepEqual(await visitor.texts('#editor .cm-lintRange-error'), []);
  assert.deepEqual(await visitor.texts('#editor .token-keyword'), ['type']);
});

visit('a module takes in another, and a signature hides its names', async (visitor) => {
  const add = async (name: string, text: string) => {
    await visitor.press('Add a file');
    await visitor.page.getByLabel('Name', { exact: true }).fill(name);
    await visitor.press('OK');
    await visitor.sees('#tabs [aria-selected="true"]', name);
    await visitor.type('#editor', text);
  };
  await visitor.choose('A Teyjus module');
  await visitor.type('#editor', 'module main.\naccumulate other.\n');
  await visitor.sees('#problems', "cannot find 'other.mod'");
  await add('other.mod', 'module other.\ntype shown, hidden int -> o.\nhidden 7.\nshown X :- hidden X.\n');
  await visitor.run('hidden X');
  assert.deepEqual(await visitor.texts('.answer'), ['X = 7\n']);
  await add('other.sig', 'sig other.\ntype shown int -> o.\n');
  assert.equal(await visitor.run('hidden X'), 'Error');
  await visitor.run('shown X');
  assert.deepEqual(await visitor.texts('.answer'), ['X = 7\n']);

  await visitor.press('Rename');
  await visitor.page.getByLabel('Name', { exact: true }).fill('main.mod');
  await visitor.press('OK');
  assert.equal(await visitor.page.locator('#file-name:invalid').count(), 1);
  await visitor.press('Remove file');
  await visitor.sees('#tabs [aria-selected="true"]', 'main.mod');
  assert.deepEqual(await visitor.texts('#tabs button'), ['main.mod', 'other.mod']);
});

visit('a file opens alike however it was saved, and is saved again', async (visitor) => {
  const text = 'type p string -> o.\np "é".\n';
  const utf16 = Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const forms = {
    'bom.mod': `\uFEFF${text.replaceAll('\n', '\r')}`,
    'little.mod': utf16,
    'big.mod': Buffer.from(utf16).swap16(),
    'wide.mod': Buffer.from(Uint32Array.from(`\uFEFF${text}`, (character) => character.charCodeAt(0)).buffer),
    'latin.mod': Buffer.from(text, 'latin1'),
  };
  for (const [name, bytes] of Object.entries(forms)) {
    await visitor.open({ [name]: bytes });
    assert.equal(await visitor.save('Save'), text, name);
  }
  await visitor.sees('#notice', 'latin.mod is not UTF-8');
  await visitor.page.locator('#picker').setInputFiles({ name: 'code.lp', mimeType: 'text/plain', buffer: Buffer.from([1, 0, 2]) });
  await visitor.sees('#notice', 'code.lp was not opened: it holds a zero byte');
  assert.deepEqual(await visitor.texts('#tabs button'), Object.keys(forms));
});

visit('markup in a program, its output, its messages and its report stays text', async (visitor) => {
  const markup = '</script></pre></td><img src=x onerror=alert(1)><b id=planted>';
  const planted = async () => {
    const counts = await Promise.all(visitor.page.frames().map((frame) => frame.locator('img, #planted, [planted]').count()));
    return counts.reduce((sum, count) => sum + count);
  };
  const name = 'a" planted="1.mod';
  await visitor.open({ [name]: `type p string -> o.\np X :- X = "${markup}", print ((x\\ x) X). % ${markup}\n` });
  await visitor.run('p X');
  assert.equal(await visitor.text('.output'), markup);
  assert.ok((await visitor.text('.answer')).includes(markup));
  assert.equal(await planted(), 0);

  await visitor.type('#query', `p X /* ${markup} */`);
  await visitor.perform('Compare strategies');
  const report = visitor.page.frameLocator('.report');
  assert.ok((await report.locator('h1').innerText()).includes('</script></pre>'));
  assert.ok((await report.locator('.source').last().textContent())?.includes(markup));
  assert.equal(await report.locator('.source tr.linked').last().getAttribute('data-place'), `${name}:2:1`);
  assert.equal(await planted(), 0);

  await visitor.run(`1 = "${markup.slice(0, 50)}"`);
  await visitor.sees('#problems', '<img src=x');
  await visitor.sees('.message', '<img src=x');
  assert.equal(await planted(), 0);
});

visit('the keyboard alone reaches and works everything', async ({ page }) => {
  const reached = new Set<string>();
  for (let i = 0; i < 30; i++) {
    await page.keyboard.press('Tab');
    reached.add(await page.evaluate(() => document.activeElement?.closest('[id]')?.id ?? ''));
  }
  const wanted = 'study share help programs open save tabs add-file editor query run compare growth strategy downloads results-body';
  assert.deepEqual(wanted.split(' ').filter((id) => !reached.has(id)), []);

  await page.frameLocator('.report').locator('tr.linked').first().press('Enter');
  await page.locator('#editor .cm-focused .cm-activeLine', { hasText: 'eval (let A Body) N' }).waitFor();
  await page.keyboard.press('Control+Enter');
  await page.locator('.answer', { hasText: 'yes' }).waitFor();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Control+A');
  await page.keyboard.type('pi p\\ (p :- p) => p');
  await page.keyboard.press('Enter');
  await page.locator('#status', { hasText: 'Running' }).waitFor();
  await page.keyboard.press('Escape');
  await page.locator('#status', { hasText: 'Stopped' }).waitFor();
});

visit(
  'on a phone nothing is wider than the screen, and Compare brings its report into view',
  async (visitor) => {
    const top = async (selector: string) => (await visitor.page.locator(selector).boundingBox())?.y ?? NaN;
    assert.ok((await top('#compare')) < 640 - 40);
    await visitor.perform('Compare strategies');
    assert.ok((await top('.report')) < 320);
    await visitor.choose('shop.mod');
    await visitor.run('1 = "a string that is a good deal wider than the screen of any telephone"');
    assert.equal(await visitor.page.evaluate(() => document.documentElement.scrollWidth), 360);
  },
  { viewport: { width: 360, height: 640 }, colorScheme: 'dark' },
);

visit('on a static host it asks for nothing but itself', async (visitor) => {
  const asked: (string | undefined)[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader('Content-Type', 'text/html').end(readFileSync(PAGE_FILE));
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  try {
    await visitor.visit(`http://127.0.0.1:${(server.address() as AddressInfo).port}/course/`);
    await visitor.sees('#status', 'Done');
    assert.equal(await visitor.run('run 5'), '1 answer');
    assert.deepEqual(asked, ['/course/']);
  } finally {
    server.close().closeAllConnections();
  }
});
