import type * as RDF from '@rdfjs/types';
import { readRules } from 'ponens/io';

/** Rules of patterns alone, in another engine's syntax. Directives such as `table` have no body, and are left out. */
export async function translate(
  file: string,
  pattern: (terms: RDF.Term[]) => string,
  rule: (body: string[], head: string[]) => string,
): Promise<string> {
  const rules = [...(await readRules(file))].filter(({ body }) => body.length > 0);
  const lines = rules.map(({ body, head }) => {
    const [premises, conclusions] = [body, head].map((clauses) =>
      clauses.map((clause) => {
        if (clause.kind !== 'pattern') throw new Error(`${file} has more than patterns`);
        return pattern([clause.subject, clause.predicate, clause.object] as RDF.Term[]);
      }),
    );
    return rule(premises, conclusions);
  });
  return lines.join('\n');
}

export const toNotation3 = (file: string): Promise<string> =>
  translate(
    file,
    (terms) => terms.map(({ termType, value }) => (termType === 'Variable' ? `?${value}` : `<${value}>`)).join(' '),
    (body, head) => `{ ${body.join(' . ')} } => { ${head.join(' . ')} } .`,
  );
