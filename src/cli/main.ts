#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';
import { codeOf } from '../io/bytes.js';
import { EXIT, reportFailure } from './report.js';

interface Entry {
  readonly summary: string;
  readonly load: () => Promise<{ define(command: Command): void }>;
}

/** Only the command that is asked for is loaded. */
const COMMANDS: Readonly<Record<string, Entry>> = {
  infer: { summary: 'print all that follows from the data, or convert it', load: () => import('./commands/infer.js') },
  validate: { summary: 'say whether the data is consistent', load: () => import('./commands/validate.js') },
  entails: { summary: 'say whether a conclusion follows', load: () => import('./commands/entails.js') },
  explain: { summary: "say why a triple holds, or why it doesn't", load: () => import('./commands/explain.js') },
  query: { summary: 'answer a SPARQL or RDQL query, with inferences', load: () => import('./commands/query.js') },
  check: { summary: 'find mistakes in rule files', load: () => import('./commands/check.js') },
  species: { summary: 'say whether an ontology is OWL Lite, DL or Full', load: () => import('./commands/species.js') },
  serve: { summary: 'serve a graph and its inferences over HTTP', load: () => import('./commands/serve.js') },
  playground: { summary: 'try rules in the browser', load: () => import('./commands/playground.js') },
  sql: { summary: 'keep graphs and run rules in a database', load: () => import('./commands/sql.js') },
  generate: { summary: 'write typed classes from a schema', load: () => import('./commands/generate.js') },
};

const AFTER_HELP = `
Examples:
  ponens infer --rules family.rules family.ttl
  ponens infer --reasoner owl2-rl --schema schema.owl data.nt.gz -o closure.nt
  ponens validate --reasoner owl-micro pizza.owl
  ponens check family.rules
  ponens infer --help

Exit status: 0 fine, 1 a negative answer, 2 bad usage or input, 3 a limit reached.`;

async function main(args: string[]): Promise<void> {
  const program = new Command('ponens')
    .description('A rule engine for RDF. It runs Apache Jena rule files, RDFS and OWL.')
    .option('-V, --version', 'print the version')
    .on('option:version', printVersion)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', AFTER_HELP)
    .exitOverride();
  const wanted = args.find((arg) => arg !== 'help' && !arg.startsWith('-'));
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    if (name === wanted) (await load()).define(command);
  }
  await program.parseAsync(args, { from: 'user' });
}

function printVersion(): never {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  console.log(version);
  throw new CommanderError(EXIT.fine, 'commander.version', version);
}

function fail(error: unknown): void {
  // A reader that has seen enough, such as `head`, is no failure.
  if (codeOf(error) === 'EPIPE') process.exit();
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.fine : EXIT.badInput;
  else process.exitCode = reportFailure(error);
}

process.on('uncaughtException', (error) => {
  fail(error);
  process.exit();
});

main(process.argv.slice(2)).catch(fail);
