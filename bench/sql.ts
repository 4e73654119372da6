/**
 * LUBM in SQLite and PostgreSQL: how loading compares with the database's own import, and how a run scales.
 *
 *     npx tsx bench/sql.ts [--small] [--sqlite | --postgres]
 *
 * Each load and run is a process of its own with a heap of 256 MB. The baseline is the database's own client importing
 * the very rows that the load stored, from CSV, and building the same indexes. The load's time also has all that the
 * baseline is spared: unpacking and parsing the RDF, and numbering its terms.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openPostgres, openSqlite } from 'ponens/sql';
import { postgresBin, startPostgres } from '../test/support/postgres.js';

const RULES = `
  [domain: (?p rdfs:domain ?c) (?x ?p ?y) -> (?x rdf:type ?c)]
  [range: (?p rdfs:range ?c) (?x ?p ?y) -> (?y rdf:type ?c)]
  [subproperty: (?p rdfs:subPropertyOf ?q) (?x ?p ?y) -> (?x ?q ?y)]
  [subclass: (?c rdfs:subClassOf ?d) (?x rdf:type ?c) -> (?x rdf:type ?d)]
  [inverse: (?p owl:inverseOf ?q) (?x ?p ?y) -> (?y ?q ?x)]
  [inverse-back: (?p owl:inverseOf ?q) (?x ?q ?y) -> (?y ?p ?x)]`;
const CLOSED = new Map([
  [1, 138_532],
  [10, 1_742_174],
]);
const TABLES = ['ponens_terms', 'ponens_triples'];

const self = fileURLToPath(import.meta.url);
const lubm = join(process.env.PONENS_SHARED ?? join(self, '..', '..', '..', 'shared'), 'data', 'lubm');
const args = process.argv.slice(2);

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function step(name: string, location: string, size: string): Promise<object> {
  const files = [join(lubm, 'univ-bench.owl'), join(lubm, `lubm${size}.nt.gz`)];
  const database = await (location.startsWith('postgres:') ? openPostgres(location) : openSqlite(location));
  const graph = database.graph();
  const ms = await timed(() => (name === 'load' ? graph.loadFiles(files) : graph.infer(RULES)));
  const triples = await graph.withInferences().count();
  await database.close();
  return { ms, triples };
}

function inSmallHeap(name: string, location: string, size: number): { ms: number; triples: number } {
  const command = [...process.execArgv, '--max-old-space-size=256', self, '--step', name, location, `${size}`];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
}

/** Exports a store's rows, and times their import into a new store whose indexes are built afterwards. */
async function ownImport(from: string, to: string, folder: string): Promise<number | undefined> {
  const file = (table: string): string => join(folder, `${table}.csv`);
  if (from.startsWith('postgres:')) {
    const psql = (url: string, ...commands: string[]): string =>
      execFileSync(
        join(postgresBin, 'psql'),
        [url, '-XAtq1', '-v', 'ON_ERROR_STOP=1', ...commands.flatMap((command) => ['-c', command])],
        { encoding: 'utf8' },
      );
    psql(from, ...TABLES.map((table) => `\\copy ${table} TO '${file(table)}' CSV`));
    await (await openPostgres(to)).close();
    const indexes = `FROM pg_indexes WHERE schemaname = current_schema() AND indexname ~ '^ponens_(triples_|terms_key)'`;
    const definitions = psql(to, `SELECT indexdef || ';' ${indexes}`);
    psql(to, psql(to, `SELECT 'DROP INDEX ' || indexname || ';' ${indexes}`));
    return timed(() =>
      psql(to, ...TABLES.map((table) => `\\copy ${table} FROM '${file(table)}' CSV`), definitions, `ANALYZE ${TABLES}`),
    );
  }
  if (spawnSync('sqlite3', ['-version']).status !== 0) return undefined;
  const sqlite = (path: string, ...commands: string[]): string =>
    execFileSync('sqlite3', ['-bail', path, ...commands], { encoding: 'utf8' });
  sqlite(
    from,
    '.mode csv',
    ...TABLES.flatMap((table) => [`.once ${file(table)}`, `SELECT * FROM ${table} NOT INDEXED ORDER BY 1, 2, 3`]),
  );
  (await openSqlite(to)).close();
  const indexes = `FROM sqlite_schema WHERE type = 'index' AND sql NOT NULL`;
  const definitions = sqlite(to, `SELECT sql || ';' ${indexes}`);
  sqlite(to, sqlite(to, `SELECT 'DROP INDEX ' || name || ';' ${indexes}`));
  const imports = TABLES.map((table) => `.import --csv ${file(table)} ${table}`);
  return timed(() => sqlite(to, 'PRAGMA cache_size = -65536', 'BEGIN', ...imports, definitions, 'ANALYZE', 'COMMIT'));
}

async function measure(name: string, fresh: () => string | Promise<string>, folder: string): Promise<void> {
  let unit: { load: number; run: number } | undefined;
  for (const size of args.includes('--small') ? [1] : [1, 10]) {
    const location = await fresh();
    const load = inSmallHeap('load', location, size);
    const own = await ownImport(location, await fresh(), folder);
    const run = inSmallHeap('run', location, size);
    if (run.triples !== CLOSED.get(size)) throw new Error(`${name} closed LUBM(${size}) to ${run.triples} triples`);
    const each = { load: load.ms / load.triples, run: run.ms / run.triples };
    unit ??= each;
    const times = (ratio: number): string => (Number.isNaN(ratio) ? 'needs sqlite3' : `${ratio.toFixed(2)}×`);
    const ratios = [load.ms / own!, each.load / unit.load, each.run / unit.run].map(times);
    const seconds = [load.ms, run.ms].map((ms) => (ms / 1000).toFixed(1));
    console.log(`| ${[name, `LUBM(${size})`, run.triples.toLocaleString('en'), ...seconds, ...ratios].join(' | ')} |`);
  }
}

if (args[0] === '--step') {
  console.log(JSON.stringify(await step(args[1], args[2], args[3])));
} else if (!existsSync(lubm)) {
  console.log('Left out: LUBM in SQLite and PostgreSQL, which needs ../shared.');
} else {
  const folder = mkdtempSync(join(tmpdir(), 'ponens-bench-'));
  const server = postgresBin && !args.includes('--sqlite') ? await startPostgres({ durable: true }) : undefined;
  const columns = [
    'database',
    'data',
    'closed',
    'load, s',
    'run, s',
    'load / own import',
    'load per triple / LUBM(1)',
    'run per triple / LUBM(1)',
  ];
  console.log(`| ${columns.join(' | ')} |\n${'|---'.repeat(columns.length)}|`);
  try {
    let files = 0;
    if (!args.includes('--postgres')) await measure('SQLite', () => join(folder, `${++files}.db`), folder);
    if (server) await measure('PostgreSQL', server.newStore, folder);
    if (!postgresBin) console.log('\nLeft out: PostgreSQL, which is not installed.');
  } finally {
    await server?.stop();
    rmSync(folder, { recursive: true });
  }
}
