// The half of the page that shows what the engine finds.
import { button, byId, download, element } from '../dom';
import type { EngineEvent, Report } from '../engine/protocol';
import { reportFrame } from './report-frame';
import { Transcript } from './transcript';

export type State = 'idle' | 'running' | 'paused';

export class ResultsPane {
  readonly #pane = byId('results', HTMLElement);
  readonly #scroller = byId('results-scroller', HTMLElement);
  readonly #body = byId('results-body', HTMLElement);
  readonly #progress = byId('progress', HTMLProgressElement);
  readonly #meter = byId('meter', HTMLElement);
  readonly #downloads = byId('downloads', HTMLElement);
  #transcript: Transcript;
  #lastWasTerm = false;

  constructor(private readonly link: (place: string) => (() => void) | undefined) {
    this.#transcript = new Transcript(link);
  }

  /** `preface` is the id of a paragraph of the page that introduces such results. */
  begin(title: string, preface?: string): void {
    byId('results-title', HTMLElement).textContent = title;
    for (const paragraph of this.#pane.querySelectorAll<HTMLElement>('.preface')) paragraph.hidden = paragraph.id !== preface;
    this.#transcript = new Transcript(this.link);
    this.#lastWasTerm = false;
    this.#body.replaceChildren(this.#transcript.root);
    this.#downloads.replaceChildren();
    this.#meter.hidden = true;
    this.#scroller.scrollTop = 0;
  }

  /** On a narrow screen the pane lies below the editor. */
  reveal(): void {
    if (this.#pane.getBoundingClientRect().top > innerHeight / 2) this.#pane.scrollIntoView();
  }

  setState(state: State, status: string): void {
    const controls = [byId('stop', HTMLElement), byId('more', HTMLElement)] as const;
    const hadFocus = controls.some((control) => control.contains(document.activeElement));
    this.#pane.dataset.state = state;
    byId('status', HTMLElement).textContent = status;
    controls[0].hidden = state !== 'running';
    controls[1].hidden = state !== 'paused';
    this.#progress.removeAttribute('value');
    if (hadFocus) byId({ idle: 'results-scroller', running: 'stop', paused: 'next' }[state], HTMLElement).focus({ preventScroll: true });
  }

  sayNo(text: string): void {
    this.#transcript.add('no', `${text}\n`);
    this.#transcript.drawTail();
  }

  offerTranscript(): void {
    const transcript = this.#transcript;
    this.#offer([['Text', () => download('output.txt', transcript.text)]]);
  }

  show(events: EngineEvent[]): void {
    // On a narrow screen it is the transcript that scrolls.
    const atEnd = [this.#scroller, this.#transcript.root].filter(
      ({ scrollHeight, scrollTop, clientHeight }) => scrollHeight - scrollTop - clientHeight < 40,
    );
    for (const event of events) this.#showOne(event);
    this.#transcript.drawTail();
    if (!events.some(({ type }) => type === 'output' || type === 'answer')) return;
    for (const scroller of atEnd) scroller.scrollTop = scroller.scrollHeight;
  }

  #showOne(event: EngineEvent): void {
    if (event.type === 'output') this.#transcript.add(event.isError ? 'errors' : 'output', event.text);
    else if (event.type === 'answer') this.#transcript.add('answer', event.text);
    else if (event.type === 'message') this.#transcript.addMessage(event);
    else if (event.type === 'report') this.#showReport(event);
    else if (event.type === 'normalForm') {
      this.#transcript.addNormalForm(event.place, event.text);
      this.#lastWasTerm = true;
    } else if (event.type === 'meter' && this.#lastWasTerm) this.#transcript.addFoldedMeter(event.text);
    else if (event.type === 'meter') {
      byId('meter-text', HTMLElement).textContent = event.text;
      this.#meter.hidden = false;
    } else if (event.type === 'progress') {
      const { number, runs, subject, strategy } = event;
      byId('status', HTMLElement).textContent = `Run ${number} of ${runs}: ${[subject, strategy].filter(Boolean).join(', ')}`;
      this.#progress.value = (number - 1) / runs;
    }
  }

  #showReport(report: Report): void {
    this.#body.append(reportFrame(report.html, this.link));
    const formats = ['html', 'csv', 'json'] as const;
    this.#offer(formats.map((format) => [format.toUpperCase(), () => download(`report.${format}`, report[format])]));
  }

  #offer(downloads: [string, () => void][]): void {
    this.#downloads.replaceChildren(element('span', '', 'Save as'), ...downloads.map(([label, save]) => button('quiet', label, save)));
  }
}
