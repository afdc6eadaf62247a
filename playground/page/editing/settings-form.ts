// The menus of settings, and the dialog that asks how a goal should grow.
import { ask, byId } from '../dom';
import type { Desk } from '../work/desk';
import { isRunnable, type Settings } from '../work/format';

const input = (id: string) => byId(id, HTMLInputElement);
const menu = (id: string) => byId(id, HTMLSelectElement);

function offer(select: HTMLSelectElement, choices: string[], chosen: string): void {
  const all = [...new Set([...choices, chosen])];
  if (all.join('\n') !== [...select.options].map(({ value }) => value).join('\n'))
    select.replaceChildren(...all.map((choice) => new Option(choice, choice)));
  select.value = chosen;
}

export class SettingsForm {
  readonly #form = byId('settings', HTMLFormElement);
  #strategies: string[] = [];

  constructor(private readonly desk: Desk) {
    desk.watch((change) => {
      this.#drawMenus();
      if (change === 'replaced') this.#drawFields();
    });
    this.#form.addEventListener('submit', (event) => event.preventDefault());
    this.#form.addEventListener('change', () => desk.change('adjusted', (work) => this.#read(work.settings)));
    menu('main').addEventListener('change', () => desk.change('adjusted', (work) => (work.main = menu('main').value)));
    const text = byId('input', HTMLTextAreaElement);
    text.addEventListener('input', () => desk.change('edited', (work) => (work.input = text.value)));
    input('vary-from').addEventListener('input', () => (input('vary-to').min = input('vary-from').value));
  }

  offerStrategies(names: string[]): void {
    this.#strategies = names;
    this.#drawMenus();
  }

  /** If a field is wrong, the visitor is shown which. */
  confirmFields(): boolean {
    if (!this.#form.checkValidity()) byId('more-settings', HTMLDetailsElement).open = true;
    if (!this.#form.reportValidity()) return false;
    // A field that still has the focus has not yet told of its change.
    if (this.#form.contains(document.activeElement)) this.desk.change('adjusted', (work) => this.#read(work.settings));
    return true;
  }

  /** False if the visitor cancels. */
  async askForSizes(): Promise<boolean> {
    const { variable, from, to } = this.desk.work.settings.vary;
    input('vary-variable').value = variable;
    input('vary-to').min = input('vary-from').value = String(from);
    input('vary-to').value = String(to);
    input('vary-goal').value = this.desk.work.query;
    if ((await ask('growth-dialog')) !== 'ok') return false;
    const query = input('vary-goal').value;
    this.desk.change(query === this.desk.work.query ? 'adjusted' : 'edited', (work) => {
      work.query = query;
      work.settings.vary = {
        variable: input('vary-variable').value.trim(),
        from: input('vary-from').valueAsNumber,
        to: input('vary-to').valueAsNumber,
      };
    });
    return true;
  }

  #drawMenus(): void {
    const { files, main, settings } = this.desk.work;
    offer(menu('main'), files.map(({ name }) => name).filter(isRunnable), main);
    byId('main-choice', HTMLElement).hidden = menu('main').length < 2;
    offer(menu('strategy'), this.#strategies, settings.strategy);
    menu('annotations').value = settings.annotations ? 'on' : 'off';
    menu('unify').value = settings.unify;
    menu('answers').value = settings.allAnswers ? 'all' : 'one';
    input('conditions').checked = settings.thesisConditions;
  }

  #drawFields(): void {
    input('huet-depth').value = String(this.desk.work.settings.huetDepth ?? '');
    input('timeout').value = String(this.desk.work.settings.timeout ?? '');
    byId('input', HTMLTextAreaElement).value = this.desk.work.input;
  }

  #read(settings: Settings): void {
    const number = (field: HTMLInputElement) => (field.value === '' || !field.validity.valid ? null : field.valueAsNumber);
    settings.strategy = menu('strategy').value;
    settings.annotations = menu('annotations').value === 'on';
    settings.unify = menu('unify').value as Settings['unify'];
    settings.allAnswers = menu('answers').value === 'all';
    settings.thesisConditions = input('conditions').checked;
    settings.huetDepth = number(input('huet-depth'));
    settings.timeout = number(input('timeout'));
  }
}
