import { quoted } from './diagnostics.js';
import type { Token } from './lexer.js';
import { NodeReader, XSD_FLOAT, bareNumber } from './node-reader.js';
import type { BodyClause, HeadClause, Rule, RuleNode, TriplePattern } from './rule.js';
import type { Source } from './source.js';
import type { GroupSyntax, RuleSyntax } from './syntax.js';

const MAX_BODY = 1000;

/** Turns what the grammar accepted into rules, and reports what the grammar is too loose to refuse. */
export class RuleReader {
  private readonly nodes: NodeReader;

  constructor(
    private readonly source: Source,
    prefixes: ReadonlyMap<string, string>,
  ) {
    this.nodes = new NodeReader(source, prefixes);
  }

  /** The result is of no use if an error was reported. */
  readRule(syntax: RuleSyntax, first: Token): Rule {
    const { label, left, arrow, right } = syntax;
    this.checkArrow(arrow, syntax.begin !== undefined);
    const direction = arrow.text === '<-' ? 'backward' : 'forward';
    const [bodySyntax, headSyntax] = direction === 'forward' ? [left, right] : [right, left];
    const body: BodyClause[] = [];
    for (const clause of bodySyntax) {
      if (clause.type === 'group') body.push(this.readBodyClause(clause));
      else {
        const hint = 'only the head of a forward rule can hold a rule; is a "]" missing before it?';
        this.source.error(clause.begin!, { code: 'misplaced-rule', message: "a rule can't stand in a body", hint });
      }
    }
    const head = headSyntax.map((clause): HeadClause =>
      clause.type === 'rule' ? this.readRule(clause, clause.begin!) : this.readClause(clause),
    );
    if (body.length > MAX_BODY) {
      this.source.error(first, { code: 'clause-limit', message: `a body can have at most ${MAX_BODY} clauses` });
    }
    const name = label?.text.slice(0, -1);
    const span = this.source.span(first, label);
    return name ? { kind: 'rule', name, direction, body, head, span } : { kind: 'rule', direction, body, head, span };
  }

  readPattern({ open, nodes, close }: GroupSyntax): TriplePattern {
    const span = this.source.span(open, close);
    const [subject, predicate, object] = nodes.map((node) => this.readNode(node));
    const functor = nodes.slice(0, 2).find((node) => node.type === 'group');
    if (functor) {
      const hint =
        nodes.length < 3 ? 'a call stands outside the parentheses of a pattern' : 'only the object can be a functor';
      const message = `${quoted(`${functor.name!.text}(...)`)} can't be the subject or predicate of a pattern`;
      this.source.error(functor.name!, { code: 'misplaced-functor', message, hint });
    } else if (nodes.length !== 3) {
      const message = `a triple pattern has 3 nodes, and this has ${nodes.length}`;
      this.source.error(span, { code: 'pattern-length', message, hint: lengthHint(nodes) });
    }
    return { kind: 'pattern', subject, predicate, object, span };
  }

  private checkArrow(arrow: Token, isNested: boolean): void {
    if (isNested && arrow.text === '->') {
      this.source.error(arrow, {
        code: 'nested-forward-rule',
        message: 'a forward rule is nested in the head of another rule',
        hint: 'nest a backward rule, [head <- body], or write => for a forward rule that runs while the outer match holds',
      });
    } else if (!isNested && arrow.text === '=>') {
      this.source.error(arrow, {
        code: 'bad-arrow',
        message: '"=>" is the arrow of a nested rule only',
        hint: 'write ->',
      });
    }
  }

  private readBodyClause(syntax: GroupSyntax): BodyClause {
    const object = syntax.nodes[2];
    const isMatched = syntax.name === undefined || syntax.name.text === 'noValue';
    if (isMatched && object?.type === 'node' && bareNumber(object.text)?.datatype === XSD_FLOAT) {
      this.source.warn(object, {
        code: 'float-in-pattern',
        message: `${quoted(object.text)} is an xsd:float here, and doesn't match that number in Turtle data, which is not a float`,
        hint: `write '${object.text}'^^xsd:${/e/i.test(object.text) ? 'double' : 'decimal'}, or bind a variable and test it with equal()`,
      });
    }
    return this.readClause(syntax);
  }

  private readClause(syntax: GroupSyntax): BodyClause {
    const { name, nodes, close } = syntax;
    if (!name) return this.readPattern(syntax);
    const args = nodes.map((node) => this.readNode(node));
    return { kind: 'call', name: name.text, args, span: this.source.span(name, close) };
  }

  private readNode(syntax: Token | GroupSyntax): RuleNode {
    if (syntax.type !== 'group') return this.nodes.read(syntax);
    return { termType: 'Functor', name: syntax.name!.text, args: syntax.nodes.map((node) => this.readNode(node)) };
  }
}

function lengthHint(nodes: GroupSyntax['nodes']): string {
  const words = nodes.map((node) => (node.type === 'group' ? '' : node.text));
  if (words.includes('?')) return 'is there a space after a "?"?';
  if (words.length > 3) return 'write one triple in each pair of parentheses, and quotes around a text with spaces';
  return words.some((word) => /^[^'"<].*\?/.test(word))
    ? 'is a space missing before a "?"?'
    : 'write (subject predicate object)';
}
