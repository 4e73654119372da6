import type { Prefixes } from '../terms/format.js';
import { STANDARD_PREFIXES } from '../terms/namespaces.js';
import { NAME_START, NOT_IN_IRI } from './term-syntax.js';

/** A name that Turtle, XML and JSON-LD all allow. */
const PREFIX_NAME = new RegExp(`^(?:[${NAME_START}](?:[${NAME_START}\\w.-]*[${NAME_START}\\w-])?)?$`);

/** The prefixes that a writer may use, and which of them it did. */
export class PrefixTable {
  private readonly declared = new Map<string, string>();
  private readonly longestFirst: (readonly [string, string])[];
  private readonly used = new Set<string>();

  /** Takes the given prefixes and the well-known ones, as far as they are sound and `allowed`. */
  constructor(prefixes: Prefixes, allowed: (name: string, namespace: string) => boolean = () => true) {
    const namespaces = new Set<string>();
    for (const [name, namespace] of [...prefixes, ...STANDARD_PREFIXES]) {
      if (this.declared.has(name) || namespaces.has(namespace) || !PREFIX_NAME.test(name)) continue;
      if (!namespace.includes(':') || NOT_IN_IRI.test(namespace) || !allowed(name, namespace)) continue;
      this.declared.set(name, namespace);
      namespaces.add(namespace);
    }
    this.longestFirst = [...this.declared].sort(([, a], [, b]) => b.length - a.length);
  }

  /** The prefix name and local name of an IRI, if some prefix leaves a local name that matches. */
  split(iri: string, localName: RegExp): readonly [string, string] | undefined {
    for (const [name, namespace] of this.longestFirst) {
      if (!iri.startsWith(namespace) || !localName.test(iri.slice(namespace.length))) continue;
      this.used.add(name);
      return [name, iri.slice(namespace.length)];
    }
    return undefined;
  }

  /** Makes up a prefix. */
  invent(namespace: string): void {
    let number = 1;
    while (this.declared.has(`ns${number}`)) number++;
    this.declared.set(`ns${number}`, namespace);
    this.longestFirst.push([`ns${number}`, namespace]);
  }

  /** The prefixes that `split` has returned, in the order given. */
  inUse(): [string, string][] {
    return [...this.declared].filter(([name]) => this.used.has(name));
  }
}
