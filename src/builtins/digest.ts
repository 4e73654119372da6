const PRIMES: number[] = [];
for (let n = 2; PRIMES.length < 64; n++) if (PRIMES.every((prime) => n % prime !== 0)) PRIMES.push(n);

const fractionBits = (root: number): number => (root % 1) * 2 ** 32;
const INITIAL = Int32Array.from(PRIMES.slice(0, 8), (prime) => fractionBits(Math.sqrt(prime)));
const ROUND_CONSTANTS = Int32Array.from(PRIMES, (prime) => fractionBits(Math.cbrt(prime)));
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

// Scratch space, which no call reads before it has written it.
const state = new Int32Array(8);
const words = new Int32Array(64);

const rotate = (word: number, bits: number): number => (word >>> bits) | (word << (32 - bits));

/**
 * The first 128 bits, in hexadecimal, of the SHA-256 (FIPS 180-4) of the text's UTF-16 code units, big end first.
 * Web Crypto has this hash too, but only asynchronously.
 */
export function digest(text: string): string {
  state.set(INITIAL);
  const unit = (at: number): number => (at < text.length ? text.charCodeAt(at) : at === text.length ? 0x8000 : 0);
  const blocks = ((text.length + 4) >> 5) + 1;
  for (let block = 0; block < blocks; block++) {
    for (let i = 0, at = block * 32; i < 16; i++, at += 2) words[i] = (unit(at) << 16) | unit(at + 1);
    if (block === blocks - 1) {
      words[14] = text.length >>> 28;
      words[15] = text.length << 4;
    }
    compress();
  }
  let hex = '';
  for (let byte = 0; byte < 16; byte++) hex += HEX[(state[byte >> 2] >>> (24 - 8 * (byte & 3))) & 255];
  return hex;
}

function compress(): void {
  for (let i = 16; i < 64; i++) {
    const early = words[i - 15];
    const late = words[i - 2];
    const mixed =
      (rotate(early, 7) ^ rotate(early, 18) ^ (early >>> 3)) + (rotate(late, 17) ^ rotate(late, 19) ^ (late >>> 10));
    words[i] = (words[i - 16] + words[i - 7] + mixed) | 0;
  }
  let { 0: a, 1: b, 2: c, 3: d, 4: e, 5: f, 6: g, 7: h } = state;
  for (let i = 0; i < 64; i++) {
    const first =
      (h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g)) + ROUND_CONSTANTS[i] + words[i]) | 0;
    const second = ((rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c))) | 0;
    h = g;
    g = f;
    f = e;
    e = (d + first) | 0;
    d = c;
    c = b;
    b = a;
    a = (first + second) | 0;
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
  state[4] += e;
  state[5] += f;
  state[6] += g;
  state[7] += h;
}
