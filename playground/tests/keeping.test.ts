import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';

import { PAGE_URL, ROOT, Visitor } from './browser';
import { visit } from './setup';

const fixture = (name: string) => readFileSync(join(ROOT, 'playground/tests/fixtures', name), 'utf8').trim();
const OWN = 'type mine o.\nmine.';

/** Both fixtures hold this work. */
async function holdsTheFixture(visitor: Visitor): Promise<void> {
  await visitor.sees('#tabs', 'greet.mod');
  assert.deepEqual(await visitor.texts('#tabs button'), ['greet.mod', 'names.mod']);
  assert.equal(await visitor.text('#query'), 'greet N');
  const values = ['#strategy', '#annotations', '#unify', '#answers', '#timeout', '#huet-depth', '#vary-variable'];
  await visitor.press('Growth…');
  assert.deepEqual(
    await Promise.all(values.map((field) => visitor.page.locator(field).inputValue())),
    ['explicit', 'off', 'late', 'all', '30', '9', 'N'],
  );
  await visitor.press('Cancel');
  assert.deepEqual(await visitor.texts('.transcript > *, .report'), [], 'nothing has run');
  assert.equal(await visitor.perform('Run'), '2 answers');
  assert.deepEqual(await visitor.texts('.transcript > *'), ['¡Hola, ', 'N = "λ"\n', 'N = "π"\n']);
  assert.match(await visitor.text('#meter'), /conditions normal-binding/);
}

visit('a link of version 1 opens, runs nothing unasked, and makes the round trip', async (visitor) => {
  await visitor.page.goto('about:blank');
  await visitor.visit(PAGE_URL + fixture('link-1.txt'));
  await holdsTheFixture(visitor);
  const link = await visitor.link();

  const stranger = new Visitor(await (visitor.page.context().browser() ?? assert.fail()).newPage());
  await stranger.visit(link);
  await holdsTheFixture(stranger);
  await stranger.page.close();
});

visit('saved work of version 1 opens, and that of a later version is left alone', async (visitor) => {
  const later = JSON.stringify({ work: { version: 2 }, stamp: { id: 'later', savedAt: 9e12 } });
  const entries = { ...(JSON.parse(fixture('storage-1.json')) as object), 'lamprey.work.later': later };
  await visitor.page.evaluate((all) => {
    sessionStorage.clear();
    Object.assign(localStorage, all);
  }, entries);
  await visitor.reload();
  await visitor.sees('#notice', 'newer version');
  await holdsTheFixture(visitor);
  assert.equal(await visitor.page.evaluate(() => localStorage.getItem('lamprey.work.later')), later);
});

visit('a reload, an example, a link, a file of the same name and a second tab lose nothing', async (visitor) => {
  const owned = async () => {
    const texts = [];
    for (const option of await visitor.page.locator('optgroup[label="Your work"] option').all()) {
      await visitor.page.locator('#programs').selectOption(await option.getAttribute('value'));
      texts.push(await visitor.save('Save'));
    }
    return texts.sort();
  };
  await visitor.type('#editor', OWN);
  await visitor.type('#query', 'mine');
  await visitor.page.getByLabel('Strategy').selectOption('eager');
  await visitor.reload();
  assert.equal(await visitor.perform('Run'), '1 answer');
  assert.match(await visitor.text('#meter'), /strategy +eager/);

  const second = new Visitor(await visitor.page.context().newPage());
  await second.visit();
  await second.type('#editor', '% second');
  await visitor.type('#editor', '% first');
  await visitor.open({ 'lets.mod': '% opened' });
  await visitor.sees('#editor', '% opened');
  await visitor.choose('typing.mod');
  await visitor.page.goto(PAGE_URL + fixture('link-1.txt'));
  await visitor.sees('#tabs', 'greet.mod');
  await visitor.type('#editor', '% linked');
  await visitor.reload();
  await visitor.sees('#editor', '% linked');
  assert.deepEqual(await owned(), ['% first', '% linked', '% opened', '% second']);

  await visitor.press('Delete');
  assert.equal((await owned()).length, 3);
});

visit('a broken or oversized link gets a message, and leaves the work alone', async (visitor) => {
  const packed = (data: unknown) => `#v1.${deflateSync(JSON.stringify(data)).toString('base64url')}`;
  const { work } = JSON.parse(Object.values(JSON.parse(fixture('storage-1.json')) as object)[0] as string) as { work: object };
  const links = [
    [fixture('link-1.txt').slice(0, -9), 'damaged, or was cut short'],
    ['#v1.%%%', 'damaged'],
    ['#section', 'not a link to a program'],
    ['#v2.AAAA', 'newer version'],
    [packed({ ...work, query: 'a'.repeat(50_000_000) }), 'more than 1 MB'],
    [packed({ ...work, main: 'absent.mod' }), 'the file to run is missing'],
    [packed({ ...work, files: [{ name: '../greet.mod', text: '' }] }), 'files.0.name'],
    [packed(null), 'Expected Object'],
  ] as const;
  await visitor.type('#editor', OWN);
  for (const [fragment, cause] of links) {
    await visitor.page.goto(PAGE_URL + fragment);
    await visitor.sees('#notice', cause);
    await visitor.press('Dismiss');
  }
  await visitor.page.goto('about:blank');
  await visitor.visit(PAGE_URL + links[0][0]);
  await visitor.sees('#notice', links[0][1]);
  assert.equal(await visitor.save('Save'), OWN);
});

visit('storage that is full is a message, and the page goes on', async (visitor) => {
  await visitor.page.evaluate(() => {
    for (let size = 1 << 23; size > 0; size >>= 1) {
      try {
        localStorage.setItem(`filling ${size}`, 'x'.repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
    }
  });
  await visitor.type('#editor', OWN);
  await visitor.sees('#notice', 'does not keep your work');
  assert.equal(await visitor.run('mine'), '1 answer');
});
