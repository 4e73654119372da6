import type * as RDF from '@rdfjs/types';
import { PonensError } from '../../terms/errors.js';
import { PRIVATE_NS, RDF_NS, XSD_NS } from '../../terms/namespaces.js';
import { namedNode, variable } from '../../terms/term.js';
import { type Dialect, quoteName, union, where } from '../store/dialect.js';
import { escapeText, KIND } from '../store/encoding.js';
import { Body } from './body.js';
import { Dependencies, NEGATION_CYCLE } from './dependencies.js';
import {
  type Atom,
  checkEach,
  type FlatRule,
  flatten,
  type RuleInput,
  type RuleOptions,
  Unexpressible,
} from './flatten.js';
import { type Mapping, mappedFacts } from './mapping.js';
import { hasKind, lexicalOf, type Operand } from './operand.js';
import { PostgresFunctions } from './postgres-functions.js';
import { SqliteNumbers } from './sqlite-numbers.js';
import { columnsOf, PART_COLUMNS, partSource, type StoredFacts, ViewSetting } from './view-setting.js';

export interface ViewOptions extends RuleOptions {
  /** Takes the facts from the user's own tables. */
  readonly mapping?: Mapping;
  /** The stored graph that holds the facts: the default one unless there is a mapping, and then none. */
  readonly graph?: string;
  /** What the views' names start with. Views made with one prefix replace each other, and leave all others alone. */
  readonly namePrefix?: string;
  /** @internal Where the mapping was read from. */
  readonly mappingFile?: string;
}

export interface View {
  readonly name: string;
  /** The IRI whose subjects and objects the view lists. The view of all triples has none. */
  readonly predicate?: string;
}

export interface ViewSet {
  readonly views: readonly View[];
  /** The SQL that makes them. */
  readonly statements: readonly string[];
}

/** The view that lists the others of its set, in the order in which they were made. */
export function catalogName(namePrefix: string = ''): string {
  if (/^(?!ponens|sqlite_|pg_)([a-z][a-z\d_]{0,23})?$/.test(namePrefix)) return `ponens_${namePrefix}views`;
  throw new PonensError(
    'bad-argument',
    'a prefix for names of views is up to 24 small letters, digits and _, and starts with a letter',
    {
      hint: 'it cannot start with ponens, sqlite_ or pg_',
    },
  );
}

/** `names` is every view that the statements make. */
export function translateToViews(
  dialect: Dialect,
  input: RuleInput,
  stored: StoredFacts | undefined,
  options: ViewOptions,
): ViewSet & { names: readonly string[] } {
  const { mapping, namePrefix = '' } = options;
  const catalog = catalogName(namePrefix);
  const mapped = mapping === undefined ? [] : mappedFacts(dialect, mapping, options.mappingFile);
  const rules = flatten(input, options);
  const dependencies = new Dependencies(rules);
  const evaluator = dialect.name === 'sqlite' ? new SqliteNumbers() : new PostgresFunctions('');
  const setting = new ViewSetting(dialect, evaluator, dependencies, `ponens_${namePrefix}`);
  if (stored) setting.addStored(stored);
  for (const facts of mapped) setting.addMapped(facts);

  const components = dependencies.components().map((members) => new Component(setting, dependencies, members));
  const componentOf = new Map(components.flatMap((component) => component.rules.map((rule) => [rule, component])));
  checkEach(
    rules,
    (rule) => rule.source,
    (rule) => componentOf.get(rule)!.check(rule),
  );
  for (const component of components) {
    const name = setting.define(component.query());
    for (const rule of component.rules) setting.concluded.set(rule, name);
  }

  const predicates = [
    ...rules.flatMap((rule) => rule.heads.map((head) => head[1])),
    ...mapped.map((facts) => facts.predicate),
  ]
    .filter(({ termType, value }) => termType === 'NamedNode' && !value.startsWith(PRIVATE_NS))
    .map(({ value }) => value);
  const views = nameViews([...new Set(predicates)], namePrefix);
  const definitions = [
    ...setting.parts,
    ...views.map(({ name, predicate }) => ({ name, query: publicQuery(setting, predicate) })),
  ];
  const listed = [...setting.parts.map(({ name }): View => ({ name })), ...views].map(({ name, predicate }, at) => {
    const iri = predicate === undefined ? 'NULL' : dialect.text(escapeText(predicate));
    return `SELECT ${at + 1} AS number, '${name}' AS name, CAST(${iri} AS text) AS predicate`;
  });
  definitions.push({ name: catalog, query: union(listed) });
  return {
    views,
    names: definitions.map(({ name }) => name),
    statements: [
      ...evaluator.definitions,
      ...definitions.map(({ name, query }) => `CREATE VIEW ${quoteName(name)} AS\n${query}`),
    ],
  };
}

/** Rules that feed each other, or one rule that is not recursive, as one query. */
class Component {
  private readonly members: ReadonlySet<FlatRule>;
  private readonly defeasible: readonly FlatRule[];

  constructor(
    private readonly setting: ViewSetting,
    private readonly dependencies: Dependencies,
    readonly rules: readonly FlatRule[],
  ) {
    this.members = new Set(rules);
    this.defeasible = dependencies.defeasible(rules);
  }

  check(rule: FlatRule): void {
    if (this.defeasible.includes(rule)) throw new Unexpressible(NEGATION_CYCLE);
    if (this.recursivePatterns(rule).length > 1 && !(this.rules.length === 1 && isTransitive(rule))) {
      throw new Unexpressible(
        'more than one of its patterns depends on its own conclusions, which no view can express; "ponens sql infer" can run it',
      );
    }
    new Body(this.setting, rule);
  }

  /**
   * What the rules conclude from all that lies outside the component, and then from one conclusion of their own at a
   * time. For a transitive rule alone, that is each path with one more step.
   */
  query(): string {
    const selects = (rule: FlatRule, body: Body): string[] =>
      rule.heads.map((head) => body.select(columnsOf(head.map((node) => this.typed(body.operand(node)))), true));
    const start = this.rules.flatMap((rule) => selects(rule, new Body(this.setting, rule)));
    const sqlite = this.setting.dialect.name === 'sqlite';
    const recursive = this.rules.flatMap((rule) => {
      const [own] = this.recursivePatterns(rule);
      if (own === undefined) return [];
      const order = new Set([own, ...rule.patterns.keys()]);
      const latest = sqlite ? 'concluded' : 'latest';
      return selects(
        rule,
        new Body(this.setting, rule, order, (index, alias) => (index === own ? partSource(latest, alias) : undefined)),
      );
    });
    if (recursive.length === 0) return union(start, 'UNION');
    // PostgreSQL lets a recursive query name itself only once.
    const step = sqlite
      ? recursive.join('\nUNION\n')
      : `(WITH latest AS (SELECT * FROM concluded)\n${union(recursive)})`;
    return `WITH RECURSIVE concluded (${PART_COLUMNS.join(', ')}) AS (\n${union(start, 'UNION')}\nUNION\n${step}\n)\nSELECT * FROM concluded`;
  }

  private recursivePatterns(rule: FlatRule): number[] {
    const isFed = (pattern: Atom): boolean =>
      this.dependencies.suppliersOf(pattern).some((supply) => this.members.has(supply.rule));
    return [...rule.patterns.keys()].filter((index) => isFed(rule.patterns[index]));
  }

  private typed(operand: Operand): Operand {
    if (!operand.constant || this.setting.dialect.name === 'sqlite') return operand;
    return { key: `CAST(${operand.key} AS text)`, text: `CAST(${operand.text} AS text)` };
  }
}

/** Whether it is `(?a P ?b) (?b P ?c) -> (?a P ?c)`, with its patterns in either order. */
function isTransitive({ patterns, calls, negations, heads }: FlatRule): boolean {
  if (patterns.length !== 2 || heads.length !== 1 || calls.length + negations.length > 0) return false;
  const [a, predicate, c] = heads[0];
  const [first, second] = patterns[0][0].equals(a) ? patterns : patterns.toReversed();
  const nodes = [a, first[2], c];
  const expected = [a, predicate, first[2], first[2], predicate, c];
  return (
    predicate.termType === 'NamedNode' &&
    new Set(nodes.filter(({ termType }) => termType === 'Variable').map(({ value }) => value)).size === 3 &&
    [...first, ...second].every((node, at) => node.equals(expected[at]))
  );
}

/** Names are in lower case, so that on PostgreSQL too they can be written in any case without quotes. */
function nameViews(predicates: readonly string[], prefix: string): View[] {
  const taken = new Set([`${prefix}all_triples`]);
  const views = predicates.map((predicate): View => {
    const local = /[^#/:]*$/
      .exec(predicate)![0]
      .toLowerCase()
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/[^a-z\d]+/g, '_');
    const base = `${prefix}${local}`.replace(/^(?![a-z])|^(?=ponens|sqlite_|pg_)/, 'v_').slice(0, 56);
    let name = base;
    for (let count = 2; taken.has(name); count++) name = `${base}_${count}`;
    taken.add(name);
    return { name, predicate };
  });
  return [...views, { name: `${prefix}all_triples` }];
}

/** What a reasoner would show, in plain columns. */
function publicQuery(setting: ViewSetting, predicate: string | undefined): string {
  const { dialect } = setting;
  const pattern: RDF.Term[] = [
    variable('s'),
    predicate === undefined ? variable('p') : namedNode(predicate),
    variable('o'),
  ];
  const { from, operands } = setting.source(pattern, 't');
  const [s, p, o] = operands;
  const starts = (...prefixes: string[]): string => dialect.startsWith(o.text, ...prefixes);
  const plain = ({ text }: Operand): string =>
    `CASE substr(${text}, 1, 1) WHEN '_' THEN '_:' WHEN '(' THEN '(' ELSE '' END || ${lexicalOf(dialect, text)}`;
  const word = `substr(${o.text}, 2, ${dialect.position(o.text, "' '")} - 2)`;
  const columns = [
    `${plain(s)} AS subject`,
    ...(predicate === undefined ? [`substr(${p.text}, 2) AS predicate`] : []),
    `${plain(o)} AS object`,
    `CASE WHEN ${starts('^')} THEN ${word} WHEN ${starts('"')} THEN '${XSD_NS}string' WHEN ${starts('@')} THEN '${RDF_NS}langString' END AS datatype`,
    `CASE WHEN ${starts('@')} THEN ${word} END AS language`,
  ];
  const hidden = [
    hasKind(dialect, s, KIND.literal),
    ...operands.map((operand) => hasKind(dialect, operand, KIND.private)),
  ];
  const conditions = [dialect.startsWith(p.key, '<'), ...hidden.map((condition) => `NOT ${condition}`)];
  return `SELECT DISTINCT ${columns.join(',\n    ')}\n  FROM ${from}\n ${where(conditions)}`;
}
