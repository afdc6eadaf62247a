// Each piece of work that the visitor has changed has an entry of its own in localStorage, so that
// choosing an example or following a link replaces nothing. sessionStorage has what this tab shows.
import * as v from 'valibot';

import { readWork, type Work } from './format';

const ENTRY_PREFIX = 'lamprey.work.';
const SHOWN_KEY = 'lamprey.shown';

/** Names an entry, as it was when this tab last read or wrote it. */
const Stamp = v.object({ id: v.string(), savedAt: v.number() });
type Stamp = v.InferOutput<typeof Stamp>;

export interface Kept {
  work: Work;
  /** Absent if the work has no entry, as an example that is unchanged. */
  stamp?: Stamp;
}

/** Undefined if it is absent or cannot be read. It is left as it is, for the version that wrote it. */
function read(storage: () => Storage, key: string): Kept | undefined {
  try {
    const json = storage().getItem(key);
    if (json === null) return undefined;
    const { work, stamp } = v.parse(v.object({ work: v.unknown(), stamp: v.optional(Stamp) }), JSON.parse(json));
    return { work: readWork(work), stamp };
  } catch {
    return undefined;
  }
}

function entryKeys(): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(ENTRY_PREFIX));
  } catch {
    return [];
  }
}

/** The newest first. */
export function savedWork(): Required<Kept>[] {
  return entryKeys()
    .map((key) => read(() => localStorage, key))
    .filter((kept): kept is Required<Kept> => kept?.stamp !== undefined)
    .sort((a, b) => b.stamp.savedAt - a.stamp.savedAt);
}

export function unreadableEntries(): number {
  return entryKeys().length - savedWork().length;
}

/** What this tab showed before a reload, or else the work that was saved last. */
export function lastWork(): Kept | undefined {
  return read(() => sessionStorage, SHOWN_KEY) ?? savedWork()[0];
}

/** These throw if the storage is full or forbidden. */
export function rememberShown(kept: Kept): void {
  sessionStorage.setItem(SHOWN_KEY, JSON.stringify(kept));
}

/** If another tab has written the entry meanwhile, that stays, and this work gets a new one. */
export function save({ work, stamp: old }: Kept): Stamp {
  const isOwn = old !== undefined && read(() => localStorage, ENTRY_PREFIX + old.id)?.stamp?.savedAt === old.savedAt;
  const stamp = { id: isOwn ? old.id : Math.random().toString(36).slice(2), savedAt: Date.now() };
  localStorage.setItem(ENTRY_PREFIX + stamp.id, JSON.stringify({ work, stamp }));
  return stamp;
}

export function forget({ id }: Stamp): void {
  localStorage.removeItem(ENTRY_PREFIX + id);
}
