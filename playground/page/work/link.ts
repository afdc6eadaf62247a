// A link has the work in its fragment, which a browser sends to no server: #v1.DATA
import { pack, TooLarge, unpack } from '../packing';
import { readWork, VERSION, type Work } from './format';

// Of the JSON. Browsers cut longer links, and a short link must not unpack to gigabytes.
const MOST_BYTES = 1 << 20;
const TOO_LARGE = 'it holds more than 1 MB of text';

export async function toFragment(work: Work): Promise<string> {
  const json = JSON.stringify(work);
  if (new Blob([json]).size > MOST_BYTES) throw new Error(TOO_LARGE);
  return `#v${VERSION}.${await pack(json)}`;
}

/** Throws an error that says what is wrong. */
export async function fromFragment(fragment: string): Promise<Work> {
  const [prefix, version] = /^#v(\d+)\./.exec(fragment) ?? [];
  if (prefix === undefined) throw new Error('it is not a link to a program');
  if (Number(version) > VERSION) throw new Error('it was made by a newer version of this page');
  let data: unknown;
  try {
    data = JSON.parse(new TextDecoder().decode(await unpack(fragment.slice(prefix.length), MOST_BYTES)));
  } catch (cause) {
    throw new Error(cause instanceof TooLarge ? TOO_LARGE : 'it is damaged, or was cut short', { cause });
  }
  return readWork(data);
}
