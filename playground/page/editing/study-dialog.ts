// Asks which workloads the study should run.
import { ask, byId, element } from '../dom';
import type { Workload } from '../engine/protocol';

const list = () => byId('workloads', HTMLElement);
const chosen = () => [...list().querySelectorAll<HTMLInputElement>(':checked')].map(({ value }) => value);

export function offerWorkloads(workloads: Workload[]): void {
  for (const { name, summary } of workloads) {
    const box = Object.assign(element('input', ''), { type: 'checkbox', value: name, checked: true });
    list().append(element('label', '', box, element('b', '', name), summary));
  }
  list().addEventListener('change', () => (byId('start-study', HTMLButtonElement).disabled = chosen().length === 0));
}

/** Gives nothing if the visitor cancels. */
export async function askForWorkloads(): Promise<string[] | undefined> {
  return (await ask('study-dialog')) === 'ok' ? chosen() : undefined;
}
