import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Mode } from 'ponens';
import {
  chain,
  classTrees,
  EG,
  manyRules,
  orders,
  people,
  randomGraph,
  sharedMailboxes,
  taxonomy,
  ternaryTree,
} from './workloads.js';

export const shared = process.env.PONENS_SHARED ?? join(import.meta.dirname, '../../../shared');

/** IRIs, with null for any term. */
export type Match = readonly [string | null, string | null, string | null];

export interface Job {
  readonly name: string;
  readonly group: 'forward' | 'backward' | 'rdfs' | 'owl' | 'builtins';
  /** Paths under the shared data, or a generator. */
  readonly data: readonly string[] | (() => string);
  readonly rules?: () => string;
  readonly reasoner?: string;
  readonly mode?: Mode;
  readonly match?: Match;
  /** The modes to try Jena in, likeliest first. None if Jena has no such reasoner. */
  readonly jena: readonly Mode[];
  /** Whether the peers that only close a whole graph under plain patterns take part. */
  readonly datalog?: boolean;
}

export const rulesFile = (name: string): string =>
  readFileSync(join(import.meta.dirname, '../rules', `${name}.rules`), 'utf8');
const six = (): string => rulesFile('six');

// Jena needs the `table` declarations when it runs these backward. Ponens and the forward modes ignore them.
export const REACH = `-> table(eg:reaches).
[(?a eg:edge ?b) -> (?a eg:reaches ?b)]
[(?a eg:reaches ?b) (?b eg:edge ?c) -> (?a eg:reaches ?c)]`;
const SAME_GENERATION = `-> table(eg:cousin).
[(?a eg:parent ?p) (?b eg:parent ?p) -> (?a eg:cousin ?b)]
[(?a eg:parent ?p) (?p eg:cousin ?q) (?b eg:parent ?q) -> (?a eg:cousin ?b)]`;
const TRANSITIVE = `-> table(eg:before).
[(?a eg:before ?b) (?b eg:before ?c) -> (?a eg:before ?c)]`;
const INHERITANCE = `-> table(rdf:type).
[(?x rdf:type ?c) (?c rdfs:subClassOf ?d) -> (?x rdf:type ?d)]`;

const TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';
const STUDENT = 'http://swat.cse.lehigh.edu/onto/univ-bench.owl#Student';
export const lubm = (size: number): string[] => ['lubm/univ-bench.owl', `lubm/lubm${size}.nt.gz`];
export const BRICK = ['brick/brick.ttl.gz', 'brick/soda-hall.ttl.gz'];
const WINE = ['wine/wine.owl', 'wine/food.owl'];
const FORWARD: Mode[] = ['forward', 'forwardRETE'];

const forward = (job: Omit<Job, 'group'>): Job => ({ group: 'forward', mode: 'forward', datalog: true, ...job });
const backward = (name: string, rules: string, data: () => string, predicate: string, from?: string): Job => ({
  name: `${name}, backward${from ? ', one end bound' : ''}`,
  group: 'backward',
  mode: 'backward',
  rules: () => rules,
  data,
  match: [from ? EG + from : null, EG + predicate, null],
  jena: ['backward'],
  datalog: !from,
});

const OWL_DATA: Record<string, Job['data']> = {
  'LUBM(1)': lubm(1),
  'wine with food': WINE,
  'Brick with Soda Hall': BRICK,
  'shared mailboxes': () => sharedMailboxes(2000, 400),
};

export const JOBS: readonly Job[] = [
  forward({ name: 'LUBM(1), six rules', data: lubm(1), rules: six, jena: FORWARD }),
  forward({ name: 'LUBM(10), six rules', data: lubm(10), rules: six, jena: ['forward'] }),
  forward({ name: 'Brick with Soda Hall, six rules', data: BRICK, rules: six, jena: FORWARD }),
  forward({
    name: 'reachability',
    data: () => randomGraph(1000, 3000),
    rules: () => REACH,
    match: [null, `${EG}reaches`, null],
    jena: ['backward'],
  }),
  forward({
    name: 'taxonomy 100,000 deep',
    data: () => taxonomy(100_000),
    rules: () => INHERITANCE,
    match: [null, TYPE, null],
    jena: ['backward', ...FORWARD],
  }),
  forward({
    name: 'order pricing',
    data: () => orders(50_000),
    rules: () => rulesFile('pricing'),
    jena: ['forwardRETE', 'forward'],
    datalog: false,
  }),
  forward({
    name: '10,000 rules',
    data: () => manyRules(10_000).data,
    rules: () => manyRules(10_000).rules,
    jena: ['forwardRETE', 'forward', 'backward'],
  }),

  backward('reachability', REACH, () => randomGraph(1000, 3000), 'reaches'),
  backward('reachability', REACH, () => randomGraph(1000, 3000), 'reaches', 'n1'),
  backward('same generation', SAME_GENERATION, () => ternaryTree(1500), 'cousin'),
  backward('same generation', SAME_GENERATION, () => ternaryTree(1500), 'cousin', 'n1000'),
  backward('transitive chain of 400', TRANSITIVE, () => chain(400, 'before'), 'before'),

  ...[3, 4, 5, 6].map((depth): Job => ({
    name: `class extension, ${((5 ** (depth + 1) - 5) / 4).toLocaleString('en')} classes`,
    group: 'rdfs',
    reasoner: 'rdfs',
    data: () => classTrees(depth),
    match: [null, TYPE, `${EG}C0`],
    jena: ['hybrid'],
  })),

  {
    name: 'owl-micro, students of LUBM(1)',
    group: 'owl',
    reasoner: 'owl-micro',
    data: lubm(1),
    match: [null, TYPE, STUDENT],
    jena: ['hybrid'],
  },
  ...['owl-micro', 'owl-mini', 'owl2-rl'].flatMap((reasoner) =>
    Object.entries(OWL_DATA).map(([name, data]): Job => ({
      name: `${reasoner}, ${name}`,
      group: 'owl',
      reasoner,
      data,
      jena: reasoner === 'owl2-rl' ? [] : ['hybrid'],
    })),
  ),

  ...['negation', 'fresh nodes', 'strings'].map((name): Job => ({
    name: `${name}, 50,000 people`,
    group: 'builtins',
    mode: 'forward',
    rules: () => rulesFile(name.replace(' ', '-')),
    data: () => people(50_000),
    jena: ['forwardRETE', 'forward'],
  })),
];
