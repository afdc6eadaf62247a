// Bytes that are compressed, and written in base64: the engine in the page, and work in a link.

export class TooLarge extends Error {}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  // Newer browsers have it built in, and then start sooner.
  const builtIn = (Uint8Array as { fromBase64?: typeof fromBase64 }).fromBase64;
  if (builtIn !== undefined) return builtIn(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** Takes base64 or base64url. Throws TooLarge as soon as the result passes `mostBytes`. */
export async function unpack(text: string, mostBytes = Infinity): Promise<Uint8Array<ArrayBuffer>> {
  const packed = fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'));
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > mostBytes) {
      await reader.cancel();
      throw new TooLarge();
    }
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** Gives base64url, without padding. */
export async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}
