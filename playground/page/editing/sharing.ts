// Making a link, and following one.
import { ask, byId, notify, onClick, reasonOf } from '../dom';
import type { Desk } from '../work/desk';
import { fromFragment, toFragment } from '../work/link';

/** Shows the work in the page's address, if there is any. It runs nothing. */
export async function followLink(desk: Desk): Promise<void> {
  const fragment = location.hash;
  if (fragment === '') return;
  // Or a reload would put the link's work in place of what the visitor has made of it.
  history.replaceState(null, '', location.href.slice(0, -fragment.length));
  try {
    if (desk.replace({ work: await fromFragment(fragment) }))
      notify('This program came from a link. It runs only when you ask.');
  } catch (error) {
    notify(`The link cannot be opened: ${reasonOf(error)}. Your own work is as you left it.`);
  }
}

export function setUpSharing(desk: Desk): void {
  const field = byId('link', HTMLInputElement);
  const outcome = byId('copied', HTMLElement);
  addEventListener('hashchange', () => void followLink(desk));
  onClick('share', async () => {
    try {
      field.value = location.href.replace(/#.*/, '') + (await toFragment(desk.work));
    } catch (error) {
      return notify(`No link can be made of this work: ${reasonOf(error)}. Save it as files.`);
    }
    outcome.textContent = '';
    byId('link-is-local', HTMLElement).hidden = location.protocol !== 'file:';
    void ask('share-dialog');
    field.select();
  });
  onClick('copy', async () => {
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
      outcome.textContent = 'Copied.';
    } catch {
      outcome.textContent = 'The browser does not allow that; copy the selected link by hand.';
    }
  });
}
