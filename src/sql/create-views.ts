import { PonensError } from '../terms/errors.js';
import { PostgresConnection } from './postgres/connection.js';
import { isPostgres } from './postgres/location.js';
import type { RuleInput } from './rules/flatten.js';
import type { StoredFacts } from './rules/view-setting.js';
import { catalogName, translateToViews, type ViewOptions, type ViewSet } from './rules/views.js';
import { SqliteConnection } from './sqlite/connection.js';
import { type ConnectionOptions, readStore, relationsIn } from './store/description.js';
import { type Dialect, POSTGRES, quoteName, SQLITE } from './store/dialect.js';
import { DEFAULT_GRAPH } from './store/graphs.js';
import { execute, executeAll, type Program, rowsOf } from './store/program.js';

export interface CreateViewsOptions extends ViewOptions, Pick<ConnectionOptions, 'lockTimeout'> {
  /** Only works the statements out, and changes nothing. */
  readonly dryRun?: boolean;
}

/**
 * Makes a view for each predicate that the rules conclude, and one of all triples, in a SQLite file or at a
 * `postgres://` URL. They are plain SQL: any client can query them, and they follow the facts as those change.
 *
 * ```ts
 * await createViews('family.db', '[(?a eg:parent ?b) -> (?b eg:child ?a)]'); // SELECT * FROM child
 * ```
 *
 * It replaces the views that it made before with the same `namePrefix`, all or none.
 */
export async function createViews(
  location: string,
  rules: RuleInput,
  options: CreateViewsOptions = {},
): Promise<ViewSet> {
  const settings = { create: false, lockTimeout: options.lockTimeout };
  const postgres = isPostgres(location) ? new PostgresConnection(location, settings) : undefined;
  const connection = postgres ?? (await SqliteConnection.open(location, settings));
  const program = replaceViews(postgres ? POSTGRES : SQLITE, postgres?.location.label ?? location, rules, options);
  try {
    return await (options.dryRun ? connection.run(program) : connection.write(program));
  } finally {
    await connection.close();
  }
}

function* replaceViews(
  dialect: Dialect,
  label: string,
  rules: RuleInput,
  options: CreateViewsOptions,
): Program<ViewSet> {
  const relations = yield* relationsIn(dialect);
  let stored: StoredFacts | undefined;
  if (relations.has('ponens_layout')) {
    const { tables } = yield* readStore(dialect, label, {});
    if (options.mapping === undefined || options.graph !== undefined)
      stored = { graph: options.graph ?? DEFAULT_GRAPH, tables };
  } else if (options.mapping === undefined || options.graph !== undefined) {
    throw new PonensError('no-store', `${label} holds no Ponens store`, {
      hint: 'load one, or give a mapping over its own tables',
    });
  }
  const { views, statements, names } = translateToViews(dialect, rules, stored, options);

  const catalog = catalogName(options.namePrefix);
  const listed =
    relations.get(catalog) === 'view'
      ? yield* rowsOf<[string]>(`SELECT name FROM ${catalog} ORDER BY number DESC`)
      : undefined;
  const earlier = listed
    ? [catalog, ...listed.map(([name]) => name).filter((name) => relations.get(name) === 'view')]
    : [];
  const taken = names.find((name) => relations.has(name) && !earlier.includes(name));
  if (taken !== undefined) {
    throw new PonensError('name-taken', `${label} has a ${relations.get(taken)} "${taken}" already`, {
      hint: 'give the views a prefix, with namePrefix (--name-prefix)',
    });
  }
  const all = [...earlier.map((name) => `DROP VIEW ${quoteName(name)}`), ...statements];
  if (options.dryRun) return { views, statements: all };
  yield* executeAll(all);
  // SQLite looks at the tables and columns of a view only when it is used.
  if (dialect.name === 'sqlite')
    for (const { name } of views) yield* execute(`SELECT * FROM ${quoteName(name)} WHERE 0`);
  return { views, statements: all };
}
