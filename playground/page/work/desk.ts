// The work that the page shows. Every change goes through here, is kept, and is told to the views.
import { notify, reasonOf } from '../dom';
import type { Work } from './format';
import { forget, type Kept, rememberShown, save } from './storage';

/**
 * replaced: it is other work altogether. edited: the visitor has changed its files, query or input.
 * adjusted: a choice from a menu, which alone does not make an example the visitor's own.
 */
export type Change = 'replaced' | 'edited' | 'adjusted';

export class Desk {
  readonly #views: ((change: Change) => void)[] = [];
  #isUnsaved = false;

  constructor(private kept: Kept) {
    addEventListener('beforeunload', (event) => {
      if (this.#isUnsaved) event.preventDefault();
    });
  }

  get work(): Work {
    return this.kept.work;
  }

  /** Of its entry in the storage, if it has one. */
  get id(): string | undefined {
    return this.kept.stamp?.id;
  }

  /** The view is also called at once. */
  watch(view: (change: Change) => void): void {
    this.#views.push(view);
    view('replaced');
  }

  /** False if the visitor would rather stay with work that could not be saved. */
  replace(kept: Kept): boolean {
    if (this.#isUnsaved && !confirm('This browser could not keep your changes. Leave them?')) return false;
    this.kept = kept;
    this.#isUnsaved = false;
    this.#publish('replaced');
    return true;
  }

  change(kind: 'edited' | 'adjusted', make: (work: Work) => void): void {
    make(this.work);
    this.#publish(kind);
  }

  /** Deletes the entry, and shows other work. */
  discard(next: () => Kept): void {
    if (this.kept.stamp !== undefined) forget(this.kept.stamp);
    this.#isUnsaved = false;
    this.replace(next());
  }

  #publish(change: Change): void {
    const needsEntry = change === 'edited' || (change === 'adjusted' && (this.id !== undefined || this.#isUnsaved));
    try {
      if (needsEntry) this.kept.stamp = save(this.kept);
      rememberShown(this.kept);
      this.#isUnsaved = false;
    } catch (error) {
      if (needsEntry && !this.#isUnsaved)
        notify(`This browser does not keep your work, so save it as files. (${reasonOf(error)})`);
      this.#isUnsaved ||= needsEntry;
    }
    for (const view of this.#views) view(change);
  }
}
