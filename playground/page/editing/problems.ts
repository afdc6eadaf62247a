// The line below the editor. An underline shows its message only to a mouse.
import { button, byId } from '../dom';
import type { Message } from '../engine/protocol';
import { hintOf } from './places';

export function showProblems(messages: Message[], goTo: (place: string) => void): void {
  const line = byId('problems', HTMLElement);
  const first = messages.find(({ severity }) => severity === 'error') ?? messages[0];
  if (first === undefined) return line.replaceChildren();
  const text = [first.place, first.text].filter(Boolean).join(': ');
  const hint = hintOf(first);
  const more = messages.length > 1 ? ` (and ${messages.length - 1} more)` : '';
  line.replaceChildren(button(first.severity, `${text}${hint && `; ${hint}`}${more}`, () => goTo(first.place)));
}
