import { type State, toState } from '../workspace.js';
import { transformed } from './bytes.js';

/** Compressed bytes in a link. Browsers take more, but little else that a link passes through does. */
const MAX_PACKED = 48_000;
/** Bytes of JSON that a link may unpack to. */
const MAX_UNPACKED = 4_000_000;

/** The state as text for a URL's fragment, or undefined if it is too large for one. */
export async function pack(state: State): Promise<string | undefined> {
  if ([...state.rules, ...state.data].some(({ text }) => text.length > MAX_UNPACKED)) return undefined;
  const json = new Blob([JSON.stringify(state)]);
  if (json.size > MAX_UNPACKED) return undefined;
  const bytes = await transformed(json, new CompressionStream('deflate'), MAX_PACKED);
  if (!bytes) return undefined;
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** The inverse of `pack`. Gives undefined for text that is cut short or was never packed. */
export async function unpack(packed: string): Promise<State | undefined> {
  try {
    const binary = atob(packed.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
    const json = await transformed(bytes, new DecompressionStream('deflate'), MAX_UNPACKED);
    return json && toState(JSON.parse(new TextDecoder().decode(json)));
  } catch {
    return undefined;
  }
}
