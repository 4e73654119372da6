import { SparqlEndpointFetcher } from 'fetch-sparql-endpoint';
import { describe, expect, it } from 'vitest';
import { resultText } from '../../src/query/results.js';
import { tableLines } from '../../src/query/table.js';
import { termKey } from '../../src/terms/format.js';
import { blankNode, literal } from '../../src/terms/term.js';
import { collect, EX, ex, t, typed } from '../support/triples.js';

const written = async (rows, format) =>
  (await collect(resultText({ type: 'bindings', variables: ['a', 'b'], rows: [rows] }, format))).join('');

describe('result formats', () => {
  const rows = [
    [ex('x?a&b'), literal('<b>"é" & \\ \n\t\r😀', 'fr')],
    [undefined, typed('-1', 'integer')],
    [blankNode('n'), t('a', 'p', literal(']]>'))],
  ];

  it.each(['json', 'xml'])("%s is read back by another's parser", async (format) => {
    const headers = { 'Content-Type': `application/sparql-results+${format}` };
    const fetcher = new SparqlEndpointFetcher({
      fetch: async () => new Response(await written(rows, format), { headers }),
    });
    const read = await collect(await fetcher.fetchBindings('http://localhost/', 'SELECT * {}'));
    const keys = (table) => table.map((row) => row.map((term) => term && termKey(term)));
    expect(keys(read.map(({ a, b }) => [a, b]))).toEqual(keys(rows));
  });

  it('CSV quotes, and keeps formulas from being run', async () => {
    const cells = [
      [literal('a,"b"\nc'), typed('-1.5', 'decimal')],
      [literal('=1+1'), undefined],
      [literal('-2+3'), blankNode('n')],
    ];
    expect(await written(cells, 'csv')).toBe(`a,b\r\n"a,""b""\nc",-1.5\r\n'=1+1,\r\n'-2+3,_:n\r\n`);
  });

  it('TSV has one line a solution', async () => {
    expect(await written([[ex('a\tb'), literal('c\td\n')]], 'tsv')).toBe(`?a\t?b\n<${EX}a\\u0009b>\t"c\\td\\n"\n`);
  });

  it('XML refuses a character that it cannot hold', async () => {
    await expect(written([[literal('\0')]], 'xml')).rejects.toMatchObject({ code: 'unwritable-result' });
  });

  it('a table is aligned, and sends no control character to the terminal', () => {
    const table = tableLines(
      ['who', 'n'],
      [
        [ex('ann'), typed('1', 'integer')],
        [literal('\x1b[2J'), undefined],
      ],
      [['', EX]],
    );
    expect([...table]).toEqual(['?who         ?n\n', '-----------  --\n', ':ann         1\n', '"\\u001B[2J"\n']);
  });
});
