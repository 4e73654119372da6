import type * as RDF from '@rdfjs/types';
import { type Command, Option } from 'commander';
import { allProofs, explain } from '../../explain/explain.js';
import type { Proof } from '../../explain/proof.js';
import { whyNot } from '../../explain/why-not.js';
import { fitsRepeats } from '../../graph/repeats.js';
import type { InfGraph } from '../../reasoner/inf-graph.js';
import { VALIDATION_ON } from '../../reasoner/validation.js';
import { counted } from '../../rules/diagnostics.js';
import { parsePattern } from '../../rules/pattern.js';
import { nodesOf, type RuleNode, variablesIn } from '../../rules/rule.js';
import { functorValue } from '../../terms/format.js';
import { Triple } from '../../terms/term.js';
import { DATA_ARGUMENT, orStandardInput } from '../data-options.js';
import { addInstrumentOptions } from '../instruments.js';
import { positiveInteger, reportFormat } from '../option-values.js';
import { writeOutput } from '../output.js';
import { addReasonerOptions, loadRun, prepare, type ReasonerFlags } from '../reasoner-options.js';
import { EXIT, note, usageError } from '../report.js';

interface ExplainFlags extends ReasonerFlags {
  readonly triple?: string;
  readonly validation?: boolean;
  readonly all?: boolean;
  readonly limit: number;
  readonly depth?: number;
  readonly format: 'text' | 'json' | 'dot';
}

const EXAMPLES = `
Examples:
  ponens explain --rules family.rules family.ttl --triple '(ex:bob ex:uncle ex:carol)'
  ponens explain --rules family.rules family.ttl --triple '(?who ex:uncle ex:carol)' --all
  ponens explain --reasoner owl2-rl data.ttl --triple '(ex:a rdf:type ex:Person)' --format dot | dot -Tsvg > proof.svg
  ponens explain --reasoner owl2-rl data.ttl --validation

Exit status: 0 with a proof and 1 with a why-not. With --validation, 0 if the data is valid and 1 if it is not.`;

export function define(command: Command): void {
  command
    .description('Print the proof of a triple or, if it does not hold, where each rule that could conclude it fails.')
    .argument(...DATA_ARGUMENT)
    .option('--triple <triple>', "such as '(ex:a ex:p ex:b)'; with variables, each triple that matches")
    .addOption(new Option('--validation', 'explain each problem that validate reports').conflicts('triple'))
    .option('--all', 'every proof, and not only a short one')
    .option('--limit <n>', 'the most proofs to print', positiveInteger, 20)
    .option('--depth <n>', 'how many levels to show (default: 30 of a proof, 3 of a why-not)', positiveInteger)
    .addOption(reportFormat('it', 'dot'));
  addInstrumentOptions(addReasonerOptions(command)).addHelpText('after', EXAMPLES).action(run);
}

async function run(paths: string[], flags: ExplainFlags): Promise<void> {
  if (flags.triple === undefined && !flags.validation)
    throw usageError('say what to explain', "add --triple '(ex:a ex:p ex:b)', or --validation");
  const { inf } = await loadRun(orStandardInput(paths, flags), flags, { derivationLogging: true });
  const goal = flags.triple === undefined ? undefined : parseGoal(flags.triple, inf);
  await prepare(inf, flags);
  await writeOutput(`${goal ? aboutTriple(inf, goal, flags) : aboutValidation(inf, flags)}\n`);
}

function parseGoal(text: string, inf: InfGraph): RDF.Quad {
  const toTerm = (node: RuleNode): RDF.Term => {
    if (node.termType !== 'Functor') return node;
    if (variablesIn(node.args).length > 0) throw usageError('--triple takes no variable inside a functor');
    return functorValue(node.name, node.args.map(toTerm));
  };
  const [subject, predicate, object] = nodesOf(parsePattern(text, inf.prefixes)).map(toTerm);
  return new Triple(subject, predicate, object);
}

function aboutTriple(inf: InfGraph, goal: RDF.Quad, flags: ExplainFlags): string {
  const { format, depth } = flags;
  const isPattern = [goal.subject, goal.predicate, goal.object].some(({ termType }) => termType === 'Variable');
  const proofs = firstOf(proofsOf(inf, isPattern ? matchesOf(inf, goal) : [goal], flags), flags);
  if (proofs.length === 0) {
    process.exitCode = EXIT.negative;
    const answer = whyNot(inf, goal, { depth });
    return format === 'json' ? json(answer) : format === 'dot' ? answer.toDot() : String(answer);
  }
  if (format === 'json') return json(isPattern || flags.all ? { holds: true, proofs } : proofs[0]);
  return proofs.map((proof) => (format === 'dot' ? proof.toDot({ depth }) : proof.toString({ depth }))).join('\n\n');
}

function aboutValidation(inf: InfGraph, flags: ExplainFlags): string {
  const { format, depth } = flags;
  // Switched on once, for the report and all its proofs.
  const { validity, proofs } = inf.withPosits([VALIDATION_ON], () => {
    const validity = inf.validate();
    const violations = validity.reports.map(({ violation }) => violation);
    return { validity, proofs: firstOf(proofsOf(inf, violations, flags), flags) };
  });
  if (!validity.isValid) process.exitCode = EXIT.negative;
  const proofsFor = (at: number): Proof[] =>
    proofs.filter(({ triple }) => triple.equals(validity.reports[at].violation));
  if (format === 'dot') return proofs.map((proof) => proof.toDot({ depth })).join('\n\n');
  if (format === 'json') {
    const report = validity.toJSON();
    return json({ ...report, reports: report.reports.map((entry, at) => ({ ...entry, proofs: proofsFor(at) })) });
  }
  const sections = validity.reports.map(({ severity, kind, description }, at) =>
    [`${severity} (${kind}): ${description}`, ...proofsFor(at).map((proof) => proof.toString({ depth }))].join('\n'),
  );
  return [...sections, String(validity).split('\n').pop()].join('\n\n');
}

function* matchesOf(inf: InfGraph, pattern: RDF.Quad): Generator<RDF.Quad> {
  for (const triple of inf.find(pattern.subject, pattern.predicate, pattern.object))
    if (fitsRepeats(pattern, triple)) yield triple;
}

function* proofsOf(inf: InfGraph, triples: Iterable<RDF.Quad>, { all }: ExplainFlags): Generator<Proof> {
  for (const triple of triples) yield* all ? allProofs(inf, triple) : [explain(inf, triple) ?? []].flat();
}

function firstOf(proofs: Iterable<Proof>, { limit }: ExplainFlags): Proof[] {
  const first: Proof[] = [];
  for (const proof of proofs) {
    if (first.push(proof) <= limit) continue;
    note(`there are more than ${counted(limit, 'proof')}: raise --limit to see more`);
    break;
  }
  return first.slice(0, limit);
}

function json(value: unknown): string {
  return JSON.stringify(value, undefined, 2);
}
