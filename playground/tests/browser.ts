// Drives the built page in Chromium, as a visitor would.
import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

import { type Browser, chromium, type Page } from 'playwright-core';

export const ROOT = process.env.LAMPREY_ROOT ?? '.';
export const PAGE_FILE = join(ROOT, 'build/playground/lamprey.html');
export const PAGE_URL = pathToFileURL(PAGE_FILE).href;

export function launch(): Promise<Browser> {
  const executablePath = execFileSync('which', [process.env.CHROMIUM ?? 'chromium'], { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath });
}

/** What the native command writes. */
export function command(...words: string[]): string {
  return execFileSync(process.env.LAMPREY ?? 'lamprey', words, { encoding: 'utf8', maxBuffer: 1 << 28 });
}

/** Of a report in JSON: times differ from run to run, and all else must not. */
export function counts(json: string): unknown {
  return JSON.parse(json, (key, value: unknown) => (key.endsWith('seconds') ? undefined : value));
}

export class Visitor {
  constructor(readonly page: Page) {}

  async visit(url = PAGE_URL): Promise<void> {
    await this.page.goto(url);
    await this.ready();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.ready();
  }

  async ready(): Promise<void> {
    await this.page.locator('body[data-ready]').waitFor();
  }

  press(name: string): Promise<void> {
    return this.page.getByRole('button', { name, exact: true }).click();
  }

  text(selector: string): Promise<string> {
    return this.page.locator(selector).innerText();
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }

  async sees(selector: string, text: string | RegExp): Promise<void> {
    await this.page.locator(selector, { hasText: text }).first().waitFor();
  }

  /** Replaces the text of an editor. */
  async type(editor: '#editor' | '#query', text: string): Promise<void> {
    await this.page.locator(`${editor} .cm-content`).click();
    await this.page.keyboard.press('ControlOrMeta+A');
    await this.page.keyboard.insertText(text);
  }

  async choose(program: string): Promise<void> {
    const label = await this.page.locator('#programs option', { hasText: program }).first().textContent();
    await this.page.locator('#programs').selectOption({ label: label ?? '' });
  }

  /** The first file must be the one that is then shown. */
  async open(files: Record<string, string | Buffer>): Promise<void> {
    const chosen = Object.entries(files).map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) }));
    await this.page.locator('#picker').setInputFiles(chosen);
    await this.sees('#tabs [aria-selected="true"]', chosen[0]?.name ?? '');
  }

  /** Presses a button, waits until the engine rests, and gives the status. */
  async perform(name: string, timeout = 60_000): Promise<string> {
    await this.press(name);
    return this.rests(timeout);
  }

  async rests(timeout = 60_000): Promise<string> {
    await this.page.locator('#results:not([data-state="running"])').waitFor({ timeout });
    return this.text('#status');
  }

  async run(query: string): Promise<string> {
    await this.type('#query', query);
    return this.perform('Run');
  }

  /** The text of the file that a button saves. */
  async save(name: string): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.press(name)]);
    return readFile(await download.path(), 'utf8');
  }

  /** Gives the report as JSON. Without names, it is of all the workloads. */
  async study(workloads?: string[]): Promise<string> {
    await this.press('Study');
    await this.page.locator('#study-dialog[open]').waitFor();
    for (const box of await this.page.locator('#workloads input').all())
      await box.setChecked(workloads?.includes(await box.inputValue()) ?? true);
    await this.press('Start');
    await this.sees('#status', /Run \d+ of \d+/);
    await this.rests(900_000);
    return this.save('JSON');
  }

  async link(): Promise<string> {
    await this.press('Share');
    await this.page.locator('#share-dialog[open]').waitFor();
    const link = await this.page.locator('#link').inputValue();
    await this.page.keyboard.press('Escape');
    return link;
  }
}
