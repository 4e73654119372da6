import type { Answerable } from './answer.js';
import { QueryText } from './query-text.js';
import { RdqlLexer } from './rdql-lexer.js';
import { CompiledRdql } from './rdql.js';
import type { SparqlSyntaxOptions } from './sparql-parser.js';
import { SparqlQuery } from './sparql-query.js';

export type Language = 'sparql' | 'rdql';

/** Parses a query in the given language, or else in the one that it looks like. */
export async function parseQuery(
  text: string,
  options: SparqlSyntaxOptions,
  language: Language = languageOf(text, options.file),
): Promise<Answerable> {
  return language === 'rdql' ? new CompiledRdql(text, options) : SparqlQuery.parse(text, options);
}

/** RDQL starts with `SELECT`, and has a round bracket after `WHERE`. If the text doesn't tell, the file's name may. */
function languageOf(text: string, file = ''): Language {
  const lexer = new RdqlLexer(new QueryText(text));
  try {
    if (lexer.next()?.text === 'SELECT') {
      for (let token = lexer.next(); token; token = lexer.next()) {
        if (token.text === 'SOURCE' || (token.text === 'WHERE' && lexer.next()?.text === '(')) return 'rdql';
      }
    }
  } catch {
    // SPARQL has characters that RDQL has not.
  }
  return /\.rdql$/i.test(file) && !text.includes('{') ? 'rdql' : 'sparql';
}
