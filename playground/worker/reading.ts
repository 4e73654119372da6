import {
  checkRules,
  createReasoner,
  type Diagnostic,
  MemoryGraph,
  parseRules,
  PonensError,
  type RuleLoader,
  RuleSet,
  standardBuiltins,
} from '../../src/index.js';
import { parseRdf } from '../../src/io/parse.js';
import { parseRuleML } from '../../src/io/ruleml.js';
import { messageOf } from '../../src/terms/errors.js';
import type { TextFile, Workspace } from '../workspace.js';

const XML_START = /^\s*<(?:[?!]|[A-Za-z][\w.:-]*(?:\s|\/?>))/;

export function diagnosticsOf(error: unknown, file?: string): Diagnostic[] {
  if (!(error instanceof PonensError)) return [{ severity: 'error', code: 'failed', message: messageOf(error), file }];
  return error.diagnostics.map((diagnostic) => ({ ...diagnostic, file: diagnostic.file ?? file }));
}

/** The built-in rules and the user's. What is wrong goes to `found`, and a file with errors is left out. */
export function readRules({ rules: files, reasoner, mode }: Workspace, found: Diagnostic[]): RuleSet {
  const loader = loaderOver(files);
  const sets = files.flatMap(({ name: file, text }) => {
    try {
      return [XML_START.test(text) ? parseRuleML(text, { file }) : parseRules(text, { file, loader })];
    } catch (error) {
      for (const diagnostic of diagnosticsOf(error, file)) found.push(diagnostic);
      return [];
    }
  });
  const own = new RuleSet().concat(...sets);
  for (const diagnostic of checkRules(own, { builtins: standardBuiltins, mode })) found.push(diagnostic);
  return reasoner ? createReasoner(reasoner).rules.concat(own) : own;
}

/** Includes come from the open files. A dropped file has lost its folder, so in the end its name alone counts. */
function loaderOver(files: readonly TextFile[]): RuleLoader {
  const baseName = (path: string): string => path.replace(/.*[/\\]/, '');
  return (target, from = '') => {
    const path = target.replace(/^file:(?:\/\/)?/i, '');
    const beside = urlOf(path, urlOf(from));
    const found =
      files.find(({ name }) => urlOf(name) === beside) ??
      files.find(({ name }) => name === path) ??
      files.find(({ name }) => name !== from && baseName(name) === baseName(path));
    if (found) return { file: found.name, text: found.text };
    throw new PonensError('include-not-found', 'no such file is open', {
      hint: 'drop the file here too, or name a built-in rule set such as <RDFS>, <OWLMicro> or <OWL2RL>',
    });
  };
}

function urlOf(path: string, base = 'file:///'): string {
  return new URL(path.replace(/[^/]+/g, encodeURIComponent), base).href;
}

interface ParsedData {
  readonly files: readonly TextFile[];
  readonly graph: MemoryGraph;
  readonly diagnostics: readonly Diagnostic[];
}

/** Remembers the last data, which an edit to the rules then needn't parse again. */
export class DataReader {
  private last: ParsedData | undefined;

  async read(files: readonly TextFile[]): Promise<ParsedData> {
    const known = this.last?.files;
    const isSame = ({ name, text }: TextFile, at: number): boolean =>
      name === known![at].name && text === known![at].text;
    if (known?.length !== files.length || !files.every(isSame)) this.last = await parseData(files);
    // Reasoning adds its terms to the data's dictionary for good, so each run gets a copy.
    const parsed = this.last!;
    const graph = new MemoryGraph(parsed.graph);
    for (const [name, namespace] of parsed.graph.prefixes) graph.prefixes.set(name, namespace);
    return { ...parsed, graph };
  }
}

async function parseData(files: readonly TextFile[]): Promise<ParsedData> {
  const graph = new MemoryGraph();
  const diagnostics: Diagnostic[] = [];
  for (const [index, { name: file, text }] of files.entries()) {
    try {
      const quads = await parseRdf(text, {
        file,
        baseIri: urlOf(file),
        // The same labels in every run, so that a chosen triple stays chosen.
        blankScope: () => `d${index + 1}`,
        onPrefix: (name, namespace) => graph.prefixes.has(name) || graph.prefixes.set(name, namespace),
        onWarning: (warning) => diagnostics.push(warning),
      });
      for (const quad of quads) graph.add(quad);
    } catch (error) {
      diagnostics.push(...diagnosticsOf(error, file));
    }
  }
  return { files, graph, diagnostics };
}
