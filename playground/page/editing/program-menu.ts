// The menu of examples and of the visitor's own work.
import { byId, element, onClick } from '../dom';
import type { Desk } from '../work/desk';
import { EXAMPLES, FIRST_EXAMPLE } from '../work/examples';
import { type Kept, savedWork } from '../work/storage';

const when = (time: number) => new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function setUpProgramMenu(desk: Desk): void {
  const menu = byId('programs', HTMLSelectElement);
  let choices: (() => Kept)[] = [];
  let drawnFor: string | undefined;

  function draw(): void {
    const groups = new Map<string, HTMLOptGroupElement>();
    choices = [];
    const add = (label: string, text: string, choice: () => Kept, isShown: boolean) => {
      const group = groups.get(label) ?? Object.assign(element('optgroup', ''), { label });
      groups.set(label, group);
      group.append(new Option(text, String(choices.push(choice) - 1), isShown, isShown));
    };
    for (const kept of savedWork()) {
      const newest = () => savedWork().find(({ stamp }) => stamp.id === kept.stamp.id) ?? kept;
      add('Your work', `${kept.work.main}: yours, ${when(kept.stamp.savedAt)}`, newest, kept.stamp.id === desk.id);
    }
    for (const example of EXAMPLES) {
      const isShown = desk.id === undefined && JSON.stringify(example.work().files) === JSON.stringify(desk.work.files);
      add(example.group, example.label, () => ({ work: example.work() }), isShown);
    }
    const isListed = [...groups.values()].some((group) => group.querySelector('[selected]') !== null);
    menu.replaceChildren(...(isListed ? [] : [new Option(desk.work.main, '', true, true)]), ...groups.values());
    byId('forget', HTMLElement).hidden = desk.id === undefined;
    drawnFor = desk.id;
  }

  desk.watch((change) => {
    if (change === 'replaced' || desk.id !== drawnFor) draw();
  });
  addEventListener('storage', draw);
  menu.addEventListener('change', () => {
    const choice = menu.value === '' ? undefined : choices[Number(menu.value)];
    if (choice !== undefined && !desk.replace(choice())) draw();
  });
  onClick('forget', () => {
    if (!confirm(`Delete your work on ${desk.work.main} from this browser?`)) return;
    desk.discard(() => savedWork()[0] ?? { work: FIRST_EXAMPLE.work() });
    menu.focus();
  });
}
