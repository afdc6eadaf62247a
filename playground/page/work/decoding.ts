// From a file as it was saved to the editor's text.
import { MOST_FILE_BYTES } from './format';

export interface Decoded {
  text: string;
  /** Says what was guessed, if anything was. */
  caveat: string;
}

// TextDecoder has no UTF-32.
function fromUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer);
  let text = '';
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, isLittleEndian);
    text += code <= 0x10ffff ? String.fromCodePoint(code) : '\uFFFD';
  }
  return text;
}

function decode(bytes: Uint8Array): Decoded {
  const begins = (...mark: number[]) => mark.every((byte, i) => bytes[i] === byte);
  const plain = (text: string) => ({ text, caveat: '' });
  if (begins(0xff, 0xfe, 0, 0)) return plain(fromUtf32(bytes, true));
  if (begins(0, 0, 0xfe, 0xff)) return plain(fromUtf32(bytes, false));
  if (begins(0xff, 0xfe)) return plain(new TextDecoder('utf-16le').decode(bytes));
  if (begins(0xfe, 0xff)) return plain(new TextDecoder('utf-16be').decode(bytes));
  if (bytes.includes(0)) throw new Error('it holds a zero byte, so it is not text, or is UTF-16 without a byte-order mark');
  try {
    return plain(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    return { text: new TextDecoder('windows-1252').decode(bytes), caveat: 'is not UTF-8, and was read as Windows-1252' };
  }
}

/** Throws an error that says what is wrong. */
export async function readFile(file: File): Promise<Decoded> {
  if (file.size > MOST_FILE_BYTES) throw new Error(`it is larger than ${MOST_FILE_BYTES >> 20} MB`);
  const { text, caveat } = decode(new Uint8Array(await file.arrayBuffer()));
  return { text: text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n'), caveat };
}
