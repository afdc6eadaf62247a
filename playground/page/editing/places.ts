// From the engine's places to an editor's offsets. The engine counts characters, and an editor UTF-16 units.
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';

import { type Message, parsePlace, type Place } from '../engine/protocol';

function advance(text: Text, from: number, characters: number): number {
  const passed = Array.from(text.sliceString(from, from + 2 * characters)).slice(0, characters);
  return from + passed.join('').length;
}

function offsetOf(text: Text, place: Place): number {
  const line = text.line(Math.min(Math.max(place.line, 1), text.lines));
  return Math.min(advance(text, line.from, place.column - 1), line.to);
}

export function moveTo(view: EditorView, place: Place): void {
  const anchor = offsetOf(view.state.doc, place);
  view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
  view.focus();
}

/** The lines of a message that follow its caret. */
export function hintOf(message: Message): string {
  return [...message.detail.matchAll(/^ += (.*)$/gm)].map(([, hint]) => hint).join('\n');
}

/** Underlines those of the messages that lie in that file. */
export function underline(view: EditorView, file: string, messages: Message[]): void {
  const text = view.state.doc;
  const marks = messages.flatMap((message): Diagnostic[] => {
    const place = parsePlace(message.place);
    if (place?.file !== file) return [];
    const from = offsetOf(text, place);
    const severity = message.severity === 'note' ? 'info' : message.severity;
    return [{ from, to: advance(text, from, message.length), severity, message: `${message.text}\n${hintOf(message)}`.trim() }];
  });
  view.dispatch(setDiagnostics(view.state, marks));
}
