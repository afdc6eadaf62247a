// What a run prints and answers. A run may do so without end, so the page shows the start and the
// last few lines, and keeps more for saving.
import { button, element } from '../dom';
import { type Message, parsePlace } from '../engine/protocol';

const MOST_SHOWN = { characters: 200_000, lines: 4000, messages: 600 };
const TAIL = { characters: 4000, lines: 12 };
const MOST_KEPT = 32 << 20;

export type TextKind = 'output' | 'errors' | 'answer' | 'no';

export class Transcript {
  readonly root = element('div', 'transcript');
  #kept = '';
  #isKeptWhole = true;
  #endsLine = true;
  #left = { ...MOST_SHOWN };
  /** It exists once no more is shown in full. */
  #tail: { view: HTMLElement; text: string } | undefined;

  /** `link` gives the action that goes to a place, if the editor has that place. */
  constructor(private readonly link: (place: string) => (() => void) | undefined) {}

  get text(): string {
    return this.#isKeptWhole ? this.#kept : `${this.#kept}\n[The rest was not kept.]\n`;
  }

  /** False if it went to the tail. */
  add(kind: TextKind, text: string): boolean {
    const isStream = kind === 'output' || kind === 'errors';
    const kept = this.#keep(text, !isStream);
    if (this.#tail !== undefined) {
      this.#extendTail(kept);
      return false;
    }
    const shown = text.slice(0, this.#left.characters).split('\n', this.#left.lines + 1);
    const start = shown.join('\n');
    this.#left.characters -= start.length;
    this.#left.lines -= shown.length - 1;
    const last = this.root.lastElementChild;
    if (isStream && last?.className === kind) last.append(start);
    else if (start !== '') this.root.append(element('pre', kind, start));
    if (start.length < text.length) this.#extendTail(text.slice(start.length));
    return true;
  }

  addNormalForm(place: string, text: string): void {
    if (this.#tail === undefined) this.root.append(element('div', 'term-place', this.#place(place)));
    this.add('answer', `${text}\n`);
  }

  /** Of the normal form before it. */
  addFoldedMeter(text: string): void {
    if (this.#tail !== undefined) return;
    this.root.append(element('details', 'meter', element('summary', '', 'Meter'), element('pre', '', text)));
  }

  addMessage({ severity, place, text, detail }: Message): void {
    const start = place === '' ? '' : `${place}: `;
    this.#keep(`${start}${severity}: ${text}\n${detail}`, true);
    if (this.#left.messages-- <= 0) return;
    const heading = element('p', '', ...(place === '' ? [] : [this.#place(place), ': ']), element('b', '', `${severity}: `), text);
    this.root.append(element('div', `message ${severity}`, heading, ...(detail === '' ? [] : [element('pre', '', detail)])));
  }

  /** To be called after a batch of additions, which may be thousands. */
  drawTail(): void {
    if (this.#tail !== undefined) this.#tail.view.textContent = this.#tail.text.split('\n').slice(-TAIL.lines).join('\n');
  }

  #place(place: string): Node | string {
    const go = parsePlace(place) && this.link(place);
    return go ? button('place', place, go) : place;
  }

  #keep(text: string, startsLine: boolean): string {
    const added = startsLine && !this.#endsLine ? `\n${text}` : text;
    this.#endsLine = text.endsWith('\n');
    const room = MOST_KEPT - this.#kept.length;
    this.#isKeptWhole &&= added.length <= room;
    if (room > 0) this.#kept += added.slice(0, room);
    return added;
  }

  #extendTail(text: string): void {
    if (this.#tail === undefined) {
      this.#tail = { view: element('pre', 'output'), text: '' };
      this.root.append(element('p', 'gap', 'There is too much to show. These are the last lines; “Text” saves the rest.'), this.#tail.view);
    }
    this.#tail.text += text;
    if (this.#tail.text.length > 2 * TAIL.characters) this.#tail.text = this.#tail.text.slice(-TAIL.characters);
  }
}
