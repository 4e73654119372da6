import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readGraph, readQuads, readText } from '../../src/io/index.js';
import { folderWith } from '../support/cli.js';
import { EX, failureOf, serving, shown } from './support.js';

const VALUE = '“café” €';
const RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"';
const xml = (value) =>
  `<rdf:RDF ${RDF} xmlns="${EX}">\n<rdf:Description rdf:about="${EX}a" ><p>${value}</p></rdf:Description>\n</rdf:RDF>\n`;
const DOCUMENTS = {
  ttl: `# é\n@prefix : <${EX}> .\n:a :p """${VALUE}\ntwo""" .\n`,
  nt: `# é\n<${EX}a> <${EX}p> "${VALUE}\\ntwo" .\n`,
  rdf: xml(`${VALUE}\ntwo`),
  jsonld: `{\n"@id": "${EX}a",\n"${EX}p": "${VALUE}\\ntwo"\n}\n`,
};
const EXPECTED = [`:a :p "${VALUE}\\ntwo"`];

const windows1252 = (text) =>
  Buffer.from(
    text.replace(/[“”€]/g, (found) => ({ '“': '\x93', '”': '\x94', '€': '\x80' })[found]),
    'latin1',
  );
const SAVED = {
  'with a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'in UTF-16, big-endian': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'in UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'in Windows-1252': windows1252,
  'with CRLF': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'with CR': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'without a final newline': (text) => Buffer.from(text.trimEnd()),
  gzipped: (text) => gzipSync(text),
  'in UTF-16 and gzipped in two parts': (text) =>
    Buffer.concat([`\ufeff${text.slice(0, 9)}`, text.slice(9)].map((part) => gzipSync(Buffer.from(part, 'utf16le')))),
};

const quiet = { onWarning() {} };

async function* stream(...chunks) {
  yield* chunks;
}

describe.each(Object.entries(SAVED))('a file saved %s', (how, save) => {
  it.each(Object.entries(DOCUMENTS))('gives the same triples: %s', async (extension, text) => {
    const name = `mes données #1 100%.${extension.toUpperCase()}`;
    expect(shown(await readGraph(join(folderWith({ [name]: save(text) }), name), quiet))).toEqual(EXPECTED);
  });

  it('gives the same triples when it comes a byte at a time', async () => {
    const bytes = save(`#${' '.repeat(4200)}\n${DOCUMENTS.ttl}`);
    const split = Math.max(bytes.length - 200, 0);
    const chunks = [bytes.subarray(0, split), ...Array.from(bytes.subarray(split), (byte) => Uint8Array.of(byte))];
    expect(shown(await readGraph(stream(...chunks), quiet))).toEqual(EXPECTED);
  });

  it('gives the same text, and a warning only for a guess', async () => {
    const warnings = [];
    const text = await readText(save(DOCUMENTS.ttl), { onWarning: (warning) => warnings.push(warning) });
    expect(text.trimEnd()).toBe(DOCUMENTS.ttl.trimEnd());
    expect(warnings).toMatchObject(how === 'in Windows-1252' ? [{ code: 'legacy-encoding', line: 1 }] : []);
  });
});

describe('encodings', () => {
  const declared = (encoding, value) =>
    Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>\n${xml(value)}`, 'latin1');

  it.each([
    ['ISO-8859-1', '\xc3\xa9', 'Ã©'],
    ['windows-1252', '\x80', '€'],
    ['ISO-8859-2', '\xb3', 'ł'],
    ['Shift_JIS', '\x93\xfa', '日'],
    ['UTF-16', '\xc3\xa9', 'é'],
  ])('follow an XML declaration of %s', async (encoding, bytes, value) => {
    expect(shown(await readGraph(declared(encoding, bytes)))).toEqual([`:a :p "${value}"`]);
  });

  const padding = Buffer.from('#\n'.repeat(3000));
  it.each([
    ['UTF-8 with a stray byte', [Buffer.from('# é\n# '), Buffer.of(0xe9, 10)], 2],
    ['UTF-8 and later Windows-1252', [Buffer.from('# é\n'), padding, windows1252('# é\n')], 3002],
    ['Windows-1252 and later UTF-8', [windows1252('# é\n'), padding, Buffer.from('# é\n')], 3002],
    ['a byte that Windows-1252 lacks', [Buffer.from('\n# \x81', 'latin1')], 2],
    ['XML that declares UTF-8 wrongly', [declared('UTF-8', '\xe9')], 3],
    ['an unknown declared encoding', [declared('klingon', '')], 1],
    ['half a character of UTF-16', [Buffer.from('\ufeff#\n#\ud800#', 'utf16le')], 2],
  ])('refuse %s, with the line', async (_, chunks, line) => {
    expect(await failureOf(readGraph(stream(...chunks), quiet))).toMatchObject({ code: 'bad-encoding', line });
  });

  it('leave a carriage return in a literal of a file with LF', async () => {
    expect(shown(await readGraph(Buffer.from(`<${EX}a> <${EX}p> """\r""" ,\n"""\r\n""" .\n`)))).toEqual([
      ':a :p "\\r"',
      ':a :p "\\r\\n"',
    ]);
  });
});

describe('readGraph', () => {
  it('keeps the blank nodes of different files, and of different calls, apart', async () => {
    const line = '_:x <urn:p> <urn:o> .\n';
    const folder = folderWith({ 'a.nt': line + line, 'b.nt': line, 'c.ttl': `${line}@base <urn:> . ${line}` });
    const paths = ['a.nt', 'b.nt', 'c.ttl'].map((name) => join(folder, name));
    const graph = await readGraph(paths);
    expect(graph.size).toBe(3);
    expect(graph.addAll(await readGraph(paths)).size).toBe(6);
  });

  it("resolves against the file's URL, and keeps the first meaning of a prefix", async () => {
    const folder = folderWith({ 'a b.ttl': '@prefix e: <urn:1:> . <#s> e:p e:o .', 'c.ttl': '@prefix e: <urn:2:> .' });
    const url = pathToFileURL(join(folder, 'a b.ttl'));
    const graph = await readGraph([url, join(folder, 'c.ttl')]);
    expect(shown(graph)).toEqual([`<${url}#s> <urn:1:p> <urn:1:o>`]);
    expect([...graph.prefixes]).toEqual([['e', 'urn:1:']]);
  });

  it('counts lines across the hand-over to the general parser', async () => {
    const text = `${'<urn:a> <urn:p> <urn:b> .\r\n'.repeat(50_000)}<urn:a> <urn:p> oops .\n`;
    const error = await failureOf(readGraph(Buffer.from(text), { file: 'big.nt' }));
    expect(error.diagnostics).toMatchObject([
      { file: 'big.nt', line: 50_001, column: 17, excerpt: '<urn:a> <urn:p> oops .' },
    ]);
  });

  it.each([
    ['missing.ttl', 'file-not-found', 'no such file'],
    ['folder', 'read-failed', 'a folder'],
    ['cut.ttl.gz', 'bad-gzip', 'cut short'],
    ['damaged.ttl.gz', 'bad-gzip', 'damaged'],
    ['archive.ttl', 'not-text', 'a zip archive'],
    ['zeros.ttl', 'not-text', 'not text'],
  ])('says why it cannot read %s', async (name, code, cause) => {
    const zipped = gzipSync(DOCUMENTS.ttl);
    const folder = folderWith({
      'folder/a': '',
      'zeros.ttl': Buffer.alloc(100),
      'cut.ttl.gz': zipped.subarray(0, -3),
      'damaged.ttl.gz': Buffer.concat([zipped.subarray(0, -8), Buffer.alloc(8)]),
      'archive.ttl': 'PK\x03\x04',
    });
    const file = join(folder, name);
    expect(await failureOf(readGraph(file))).toMatchObject({ code, file, message: expect.stringContaining(cause) });
  });

  it('fetches a URL only when allowed', async () => {
    const { url, requests } = await serving({ '/a': '<b> <urn:p> 1 .' });
    expect(await failureOf(readGraph(`${url}/a`))).toMatchObject({ code: 'remote-refused' });
    expect(requests).toEqual([]);
    expect(shown(await readGraph(`${url}/a`, { allowRemote: true }))).toEqual([`<${url}/b> <urn:p> "1"^^xsd:integer`]);
    expect((await failureOf(readGraph(`${url}/gone`, { allowRemote: true }))).message).toContain('404');
  });
});

describe('readQuads', () => {
  it('gives quads before the input ends, and closes it when the caller stops', async () => {
    let isClosed = false;
    async function* endless() {
      try {
        for (;;) yield '<urn:a> <urn:p> <urn:b> <urn:g> .\n'.repeat(200);
      } finally {
        isClosed = true;
      }
    }
    for await (const quads of readQuads(endless())) {
      expect(quads[0].graph.value).toBe('urn:g');
      break;
    }
    expect(isClosed).toBe(true);
  });
});
