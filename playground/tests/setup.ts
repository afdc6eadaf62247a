// One browser for the tests of a file, and a new visitor for each test.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';

import type { BrowserContextOptions } from 'playwright-core';

import { launch, Visitor } from './browser';

const browser = launch();
after(async () => (await browser).close());

/**
 * The visitor has opened the page for the first time, and seen the first comparison. Every test also
 * fails at a request to the network, an uncaught error, or a complaint of the browser.
 */
export function visit(name: string, body: (visitor: Visitor) => Promise<void>, options: BrowserContextOptions = {}): void {
  test(name, async () => {
    const context = await (await browser).newContext(options);
    const faults: string[] = [];
    context.on('request', (request) => {
      if (!/^(file|blob):/.test(request.url()) && !request.isNavigationRequest()) faults.push(`requested ${request.url()}`);
    });
    context.on('weberror', (error) => faults.push(String(error.error())));
    context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    context.on('dialog', (dialog) => void dialog.accept());
    try {
      const visitor = new Visitor(await context.newPage());
      await visitor.visit();
      await visitor.sees('#status', 'Done');
      await body(visitor);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}
