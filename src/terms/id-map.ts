import { ANY, type TermId } from './ids.js';

/** A map from terms that only grows. Its `get` is small enough to be compiled into a loop, where `Map`'s is a call. */
export class IdMap<Value> {
  private keys: TermId[] = [ANY, ANY, ANY, ANY];
  private values: (Value | undefined)[] = [undefined, undefined, undefined, undefined];
  private size = 0;

  get(key: TermId): Value | undefined {
    return this.values[this.slotOf(key)];
  }

  /** The key must be new. */
  add(key: TermId, value: Value): Value {
    const { keys, values } = this;
    if (++this.size * 3 > keys.length) {
      this.keys = keys.concat(keys, keys, keys).fill(ANY);
      this.values = values.concat(values, values, values).fill(undefined);
      for (let slot = 0; slot < keys.length; slot++) if (keys[slot] !== ANY) this.place(keys[slot], values[slot]!);
    }
    this.place(key, value);
    return value;
  }

  private place(key: TermId, value: Value): void {
    const slot = this.slotOf(key);
    this.keys[slot] = key;
    this.values[slot] = value;
  }

  private slotOf(key: TermId): number {
    const { keys } = this;
    const mask = keys.length - 1;
    let slot = Math.imul(key, 0x9e3779b1) >>> Math.clz32(mask);
    while (keys[slot] !== key && keys[slot] !== ANY) slot = (slot + 1) & mask;
    return slot;
  }
}
