// The editor of the program, and a tab for each file.
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintKeymap } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLine, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';

import { button, byId } from '../dom';
import { type Message, parsePlace, type Place } from '../engine/protocol';
import type { Desk } from '../work/desk';
import type { SourceFile } from '../work/format';
import { coloursFor } from './colours';
import { moveTo, underline } from './places';

// Ctrl-Enter is the page's.
export const EDITING_KEYS = [...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap];

export class ProgramEditor {
  readonly #view = new EditorView({ parent: byId('editor', HTMLElement) });
  readonly #tabs = byId('tabs', HTMLElement);
  /** Each file keeps its cursor and its undo history while another is shown. */
  readonly #states = new WeakMap<SourceFile, EditorState>();
  #shown: SourceFile | undefined;
  #messages: Message[] = [];
  onShow: (() => void) | undefined;

  constructor(private readonly desk: Desk) {
    this.#tabs.addEventListener('keydown', (event) => this.#stepThroughTabs(event));
    desk.watch((change) => {
      if (change === 'replaced') this.#messages = [];
      if (this.#shown === undefined || !desk.work.files.includes(this.#shown)) this.show(desk.work.main);
      else this.#drawTabs();
    });
  }

  get shown(): SourceFile {
    if (this.#shown === undefined) throw new Error('no file is shown');
    return this.#shown;
  }

  /** False if there is no such file. */
  show(name: string): boolean {
    const file = this.desk.work.files.find((candidate) => candidate.name === name);
    if (file === undefined) return false;
    if (file === this.#shown) return true;
    if (this.#shown !== undefined) this.#states.set(this.#shown, this.#view.state);
    this.#shown = file;
    this.#view.setState(this.#states.get(file) ?? this.#newState(file));
    this.#view.dispatch({ scrollIntoView: true });
    this.mark(this.#messages);
    this.onShow?.();
    return true;
  }

  goTo(place: Place): void {
    if (this.show(place.file)) moveTo(this.#view, place);
  }

  mark(messages: Message[]): void {
    this.#messages = messages;
    underline(this.#view, this.shown.name, messages);
    this.#drawTabs();
  }

  #newState(file: SourceFile): EditorState {
    return EditorState.create({
      doc: file.text,
      extensions: [
        lineNumbers(),
        highlightActiveLine(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        history(),
        bracketMatching(),
        coloursFor(file.name),
        keymap.of([...EDITING_KEYS, ...searchKeymap, ...lintKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': `Program text of ${file.name}` }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) this.desk.change('edited', () => (file.text = state.doc.toString()));
        }),
      ],
    });
  }

  #drawTabs(): void {
    const hadFocus = this.#tabs.contains(document.activeElement);
    const faulty = this.#messages.filter(({ severity }) => severity === 'error').map(({ place }) => parsePlace(place)?.file);
    const tabs = this.desk.work.files.map((file) => {
      const tab = button(faulty.includes(file.name) ? 'faulty' : '', file.name, () => this.show(file.name));
      tab.role = 'tab';
      tab.ariaSelected = String(file === this.#shown);
      tab.tabIndex = file === this.#shown ? 0 : -1;
      return tab;
    });
    // A tab that is replaced between the press and the release of a click would lose that click.
    if (tabs.map((tab) => tab.outerHTML).join('') === this.#tabs.innerHTML) return;
    this.#tabs.replaceChildren(...tabs);
    if (hadFocus) tabs.find((tab) => tab.tabIndex === 0)?.focus();
  }

  #stepThroughTabs({ key }: KeyboardEvent): void {
    const { files } = this.desk.work;
    const step = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0;
    const next = files.at((files.indexOf(this.shown) + step) % files.length);
    if (next !== undefined) this.show(next.name);
  }
}
