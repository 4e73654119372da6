/**
 * What generated classes cost over the InfGraph under them: the same writes, with the same rules, once through objects
 * and once as triples. `npx tsx bench/codegen.ts [writes]`
 */
import assert from 'node:assert/strict';
import { GenericRuleReasoner, type InfGraph, literal, MemoryGraph, namedNode, triple } from 'ponens';
import { createDatabase, Person } from '../examples/typed-family/model.js';

const WRITES = Number(process.argv[2] ?? 100_000);
const ROUNDS = 5;
const NS = 'http://example.org/family#';
const TYPE = namedNode('http://www.w3.org/1999/02/22-rdf-syntax-ns#type');
const [PERSON, NAME, BROTHER_OF, PARENT_OF] = ['Person', 'name', 'brotherOf', 'parentOf'].map((name) =>
  namedNode(NS + name),
);

/** A family takes eight writes: three people with names, a brother and a child. The rules make an uncle of it. */
const FAMILIES = Math.ceil(WRITES / 8);

interface Style {
  readonly name: string;
  readonly isBatch?: boolean;
  /** Whether inferences are drawn after each write. A commit that checks constraints always has to. */
  readonly settles?: boolean;
}

const STYLES: Style[] = [
  { name: 'in one transaction', isBatch: true },
  { name: 'one by one, reasoning after each', settles: true },
  { name: 'one by one, reasoning when needed' },
];

type Step = <T>(write: () => T) => T;

function throughObjects(constraints: boolean, { isBatch, settles }: Style): () => InfGraph {
  const db = createDatabase({ constraints });
  const step: Step = settles ? settling(db.graph) : (write) => write();
  const all = (): void => {
    for (let family = 0; family < FAMILIES; family++) {
      const [uncle, parent, child] = ['u', 'p', 'c'].map((role) => {
        const person = step(() => db.create(Person, `${NS}${role}${family}`));
        step(() => (person.name = `${role} ${family}`));
        return person;
      });
      step(() => uncle.brotherOf.add(parent));
      step(() => parent.parentOf.add(child));
    }
  };
  return () => (isBatch ? db.transaction(all) : all(), db.graph.prepare());
}

function asTriples({ isBatch, settles }: Style): () => InfGraph {
  // Without constraints, a database's rules are just those that infer.
  const { rules } = createDatabase({ constraints: false }).graph;
  const graph = new GenericRuleReasoner(rules, { mode: 'materialize' }).bind(new MemoryGraph()).prepare();
  const step: Step = settles ? settling(graph) : (write) => write();
  const all = (): void => {
    for (let family = 0; family < FAMILIES; family++) {
      const [uncle, parent, child] = ['u', 'p', 'c'].map((role) => {
        const person = namedNode(`${NS}${role}${family}`);
        step(() => graph.add(triple(person, TYPE, PERSON)));
        step(() => graph.add(triple(person, NAME, literal(`${role} ${family}`))));
        return person;
      });
      step(() => graph.add(triple(uncle, BROTHER_OF, parent)));
      step(() => graph.add(triple(parent, PARENT_OF, child)));
    }
  };
  return () => (isBatch ? graph.transaction(all) : all(), graph.prepare());
}

function settling(graph: InfGraph): Step {
  return (write) => {
    const result = write();
    graph.prepare();
    return result;
  };
}

const median = (times: number[]): number => times.toSorted((a, b) => a - b)[times.length >> 1];

console.log(
  `| ${FAMILIES * 8} writes | InfGraph (ms) | classes ÷ InfGraph | with constraints ÷ InfGraph |\n|---|--:|--:|--:|`,
);
for (const style of STYLES) {
  const sides = [() => asTriples(style), () => throughObjects(false, style), () => throughObjects(true, style)];
  const times: number[][] = sides.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    const [expected, ...others] = sides.map((prepare, side) => {
      const run = prepare();
      const start = performance.now();
      const graph = run();
      times[side].push(performance.now() - start);
      return graph;
    });
    assert.equal(expected.count(null, namedNode(`${NS}uncleOf`)), FAMILIES);
    for (const graph of others) {
      assert.equal(graph.size, expected.size);
      if (round === 0) for (const each of expected) assert.ok(graph.has(each));
    }
  }
  const [plain, ...typed] = times.map(median);
  const ratios = typed.map((time) => (time / plain).toFixed(2)).join(' | ');
  console.log(`| ${style.name} | ${plain.toFixed(0)} | ${ratios} |`);
}
