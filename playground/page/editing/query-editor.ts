// The line on which the query is typed, and the goals that the program suggests for it.
import { history } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { EditorView, keymap, placeholder } from '@codemirror/view';

import { button, byId } from '../dom';
import { type Message, type Place, QUERY_FILE } from '../engine/protocol';
import type { Desk } from '../work/desk';
import { isTermFile } from '../work/format';
import { type Suggestion, suggestionsIn } from '../work/suggestions';
import { coloursFor } from './colours';
import { moveTo, underline } from './places';
import { EDITING_KEYS } from './program-editor';

function labelOf({ action, query, settings: { vary } }: Suggestion): string {
  return action === 'vary' && vary !== undefined ? `${query}, as ${vary.variable} grows` : query;
}

export class QueryEditor {
  readonly #view = new EditorView({ parent: byId('query', HTMLElement) });
  #suggested = '';

  constructor(
    private readonly desk: Desk,
    private readonly act: (action: Suggestion['action']) => void,
  ) {
    desk.watch((change) => {
      const { query, main } = desk.work;
      if (change === 'replaced' || query !== this.#view.state.doc.toString()) this.#view.setState(this.#newState());
      byId('query-line', HTMLElement).hidden = isTermFile(main);
      byId('growth', HTMLElement).hidden = isTermFile(main);
      this.#drawSuggestions();
    });
  }

  goTo(place: Place): void {
    moveTo(this.#view, place);
  }

  mark(messages: Message[]): void {
    underline(this.#view, QUERY_FILE, messages);
  }

  #newState(): EditorState {
    const run = () => (this.act('run'), true);
    return EditorState.create({
      doc: this.desk.work.query,
      extensions: [
        history(),
        bracketMatching(),
        coloursFor(this.desk.work.main),
        placeholder('a goal, such as main'),
        keymap.of([{ key: 'Enter', run }, ...EDITING_KEYS]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Query' }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) this.desk.change('edited', (work) => (work.query = state.doc.toString()));
        }),
      ],
    });
  }

  #drawSuggestions(): void {
    const { files, main } = this.desk.work;
    const suggestions = suggestionsIn(files.find(({ name }) => name === main)?.text ?? '');
    if (JSON.stringify(suggestions) === this.#suggested) return;
    this.#suggested = JSON.stringify(suggestions);
    const take = ({ action, query, settings }: Suggestion) => {
      this.desk.change('adjusted', (work) => {
        work.query = query;
        Object.assign(work.settings, settings);
      });
      this.act(action);
    };
    const row = byId('suggestions', HTMLElement);
    row.replaceChildren('Try', ...suggestions.map((goal) => button('chip', labelOf(goal), () => take(goal))));
    row.hidden = suggestions.length === 0;
  }
}
