/**
 * A term as an integer: its position in a `Dictionary`, shifted left, with its kind in the low bits.
 * Joins can thus tell literals from resources, and most literals from their value, without touching memory.
 */
export type TermId = number;

/** In a pattern, any term. From a look-up, no such term. */
export const ANY: TermId = 0;

export const KIND_BITS = 3;
const KIND_MASK = 7;

export const IRI = 0;
export const BLANK = 1;
/** An IRI in the private namespace. */
export const PRIVATE = 2;
export const TRIPLE_TERM = 3;
export const LITERAL = 4;
export const FUNCTOR = 5;
/** Added to `LITERAL` or `FUNCTOR` when an earlier term has the same value, as `042` after `42`. */
export const RESPELLED = 2;

export function kindOf(id: TermId): number {
  return id & KIND_MASK;
}

/** The position in the dictionary: dense, so that it can index an array. */
export function indexOf(id: TermId): number {
  return id >> KIND_BITS;
}

/** Whether it is a literal or a functor value. */
export function isLiteralId(id: TermId): boolean {
  return (id & LITERAL) !== 0;
}

export function isFunctorId(id: TermId): boolean {
  return (id & FUNCTOR) === FUNCTOR;
}

export function isPrivateId(id: TermId): boolean {
  return (id & KIND_MASK) === PRIVATE;
}

export function isRespelled(id: TermId): boolean {
  return (id & (LITERAL | RESPELLED)) === (LITERAL | RESPELLED);
}

/** Bit n is set if the pattern binds position n. */
export function shapeOf(subject: TermId, predicate: TermId, object: TermId): number {
  return (subject === ANY ? 0 : 1) | (predicate === ANY ? 0 : 2) | (object === ANY ? 0 : 4);
}

/** Mixes three integers into a well-spread non-negative one. */
export function hashIds(a: number, b: number, c: number): number {
  let hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15) ^ c, 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) & 0x3fffffff;
}

/** How far a probe goes on from a slot that another triple has: odd, and past the rest of the tile, which moves along with it. */
export const PROBE_STEP = 257;
/** Multiplying by it turns a distance between slots into a number of probes. */
export const PROBES_PER_SLOT = -16711935;

/**
 * A 32-bit hash of a triple, whose low bits choose a slot. The triples of one predicate between sixteen neighbouring
 * subjects and sixteen neighbouring objects get a tile of neighbouring slots. Rules keep returning to terms that were
 * read together, so they find these in the cache.
 */
export function hashTriple(subject: TermId, predicate: TermId, object: TermId): number {
  const inTile = (((subject >> KIND_BITS) & 15) << 4) | ((object >> KIND_BITS) & 15);
  let hash = Math.imul(subject >> (KIND_BITS + 4), 0x9e3779b1) ^ Math.imul(predicate, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15) ^ (object >> (KIND_BITS + 4)), 0xc2b2ae35);
  return (((hash ^ (hash >>> 16)) + inTile) | 0) ^ (inTile << 24);
}

/** The least power of two that is no less than `least`. `**` would give a float, and slow down every field that it reaches. */
export function powerOfTwo(least: number): number {
  return 1 << (32 - Math.clz32(Math.ceil(least) - 1));
}

/** A copy of `array` with room for `length` integers. */
export function resized(array: Int32Array, length: number): Int32Array {
  const copy = new Int32Array(length);
  copy.set(length < array.length ? array.subarray(0, length) : array);
  return copy;
}
