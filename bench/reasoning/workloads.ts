/** Generated data, as N-Triples. The same arguments always give the same text. */

export const EG = 'urn:x-hp:eg/';
const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const SUBCLASS = '<http://www.w3.org/2000/01/rdf-schema#subClassOf>';
const OWL = 'http://www.w3.org/2002/07/owl#';

const term = (word: string): string => (/^[<"]/.test(word) ? word : `<${EG}${word}>`);
const line = (...words: string[]): string => `${words.map(term).join(' ')} .\n`;
const int = (value: number): string => `"${value}"^^<http://www.w3.org/2001/XMLSchema#int>`;
const times = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join('');

/** Whole numbers below a bound, from a fixed seed. */
export function randomNumbers(): (below: number) => number {
  let state = 1;
  return (below) => (state = (state * 48271) % 2147483647) % below;
}

export function randomGraph(nodes: number, edges: number): string {
  const random = randomNumbers();
  const lines = new Set<string>();
  while (lines.size < edges) lines.add(line(`n${random(nodes)}`, 'edge', `n${random(nodes)}`));
  return [...lines].join('');
}

export const chain = (length: number, predicate: string, name = 'n'): string =>
  times(length, (index) => line(`${name}${index}`, predicate, `${name}${index + 1}`));

/** Each node but the root has a parent, and each parent has three children. */
export const ternaryTree = (nodes: number): string =>
  times(nodes - 1, (index) => line(`n${index + 1}`, 'parent', `n${Math.floor(index / 3)}`));

/** One individual at the foot of a line of classes. */
export const taxonomy = (depth: number): string => line('thing', TYPE, 'C0') + chain(depth, SUBCLASS, 'C');

/** Four triples an order, and a price or a tier for each of 5,000 products and customers. */
export function orders(count: number): string {
  const random = randomNumbers();
  const order = (name: string): string =>
    line(name, TYPE, 'Order') +
    line(name, 'product', `item${random(2500)}`) +
    line(name, 'quantity', int(1 + random(10))) +
    line(name, 'customer', `buyer${random(2500)}`);
  return (
    times(2500, (index) => line(`item${index}`, 'price', int(50 + random(2000)))) +
    times(2500, (index) => line(`buyer${index}`, 'tier', random(4) === 0 ? 'gold' : 'plain')) +
    times(count, (index) => order(`order${index}`))
  );
}

/** People with names, most of them with an address and a parent. */
export function people(count: number): string {
  const random = randomNumbers();
  return times(
    count,
    (index) =>
      line(`p${index}`, TYPE, 'Person') +
      line(`p${index}`, 'given', `"G${random(5000)}"`) +
      line(`p${index}`, 'family', `"F${random(9000)}"`) +
      (index % 3 === 0 ? '' : line(`p${index}`, 'email', `"p${index}@host${random(50)}.org"`)) +
      (index < 100 ? '' : line(`p${index}`, 'parent', `p${random(index)}`)),
  );
}

/** Rules that each pair one category with one region, and data in which each rule fires about once. */
export function manyRules(count: number): { rules: string; data: string } {
  const side = Math.sqrt(count);
  const random = randomNumbers();
  const rule = (index: number): string =>
    `[(?x eg:category eg:c${index % side}) (?x eg:region eg:r${Math.floor(index / side)}) -> (?x eg:tariff eg:t${index})]\n`;
  return {
    rules: times(count, rule),
    data: times(
      count,
      (index) => line(`x${index}`, 'category', `c${random(side)}`) + line(`x${index}`, 'region', `r${random(side)}`),
    ),
  };
}

/** Five trees of classes, with five children and ten instances a class. The roots are `C0` to `C4`. */
export function classTrees(depth: number): string {
  const grow = (name: string, level: number): string =>
    times(10, (index) => line(`${name}-i${index}`, TYPE, name)) +
    (level === depth
      ? ''
      : times(5, (child) => line(`${name}${child}`, SUBCLASS, name) + grow(`${name}${child}`, level + 1)));
  return times(5, (root) => grow(`C${root}`, 1));
}

export const sharedMailboxes = (people: number, mailboxes: number): string =>
  line('mailbox', TYPE, `<${OWL}InverseFunctionalProperty>`) +
  times(
    people,
    (index) =>
      line(`person${index}`, TYPE, 'Person') +
      line(`person${index}`, 'mailbox', `box${index % mailboxes}`) +
      line(`person${index}`, 'name', `"Person ${index}"`),
  );
