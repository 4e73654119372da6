import { describe, expect, it } from 'vitest';
import { isomorphic, MemoryGraph } from '../../src/graph/index.js';
import { parseRdf, readGraph } from '../../src/io/index.js';
import { folderWith } from '../support/cli.js';
import { describeWithJena, jena } from '../support/environment.js';
import { EX, failureOf, parsed } from './support.js';

const NAMESPACES = `xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="${EX}" xml:base="${EX}"`;
const xml = (nodes, entities = '') => `<!DOCTYPE rdf:RDF [${entities}]>\n<rdf:RDF ${NAMESPACES}>\n${nodes}\n</rdf:RDF>`;
const about = (properties, entities?) =>
  xml(`<rdf:Description rdf:about="a">${properties}</rdf:Description>`, entities);

const READ = {
  'text split by CDATA, a comment and an instruction': [
    about('<e:p>a<![CDATA[<b>]]>c<!-- no -->d<?pi?>e</e:p>'),
    [':a :p "a<b>cde"'],
  ],
  'an entity defined through others': [
    about(
      '<e:p rdf:resource="&b;c"/><e:q>&t;</e:q>',
      `<!-- <!ENTITY a "wrong"> --><!ENTITY b '&a;b'><!ENTITY a "${EX}"><!ENTITY t "it's &#65;&amp;&n;"><!ENTITY n "">`,
    ),
    [':a :p :bc', `:a :q "it's A&"`],
  ],
  'a node without rdf:RDF': [`<e:C ${NAMESPACES} rdf:about="a" e:p="x"/>`, [':a :p "x"', ':a rdf:type :C']],
  'attributes without rdf:': [xml('<e:C about="a"><e:p resource="b"/></e:C>'), [':a :p :b', ':a rdf:type :C']],
  'xml:base on a property': [about(`<e:p rdf:resource="c" xml:base="${EX}b/"/>`), [`:a :p <${EX}b/c>`]],
  'xml:lang after a property attribute': [
    about('<e:p rdf:resource="b" e:q="x" xml:lang="en"/>'),
    [':a :p :b', ':b :q "x"@en'],
  ],
  'rdf:type attributes': [
    xml(
      '<rdf:Description rdf:about="a" rdf:type="C"><e:p rdf:resource="b" rdf:type="D"/><rdf:type>x</rdf:type></rdf:Description>',
    ),
    [':a :p :b', ':a rdf:type "x"', ':a rdf:type :C', ':b rdf:type :D'],
  ],
  'an XML literal': [
    about('<e:p rdf:parseType="Literal">1 &lt; <e:b z="&quot;" a="1">2<e:i/></e:b></e:p>'),
    [`:a :p "1 &lt; <e:b xmlns:e=\\"${EX}\\" a=\\"1\\" z=\\"&quot;\\">2<e:i></e:i></e:b>"^^rdf:XMLLiteral`],
  ],
  'a reified property whose node has a type': [
    about('<e:p rdf:ID="s"><e:C rdf:about="b"/></e:p>'),
    [
      ':a :p :b',
      ':b rdf:type :C',
      ...['object :b', 'predicate :p', 'subject :a', 'type rdf:Statement'].map((rest) => `<${EX}#s> rdf:${rest}`),
    ],
  ],
  'a node ID after a property attribute': [about('<e:p e:q="x" rdf:nodeID="n"/>'), [':a :p _:0', '_:0 :q "x"']],
  'white space as a value': [about('<e:p> </e:p><e:q/>'), [':a :p " "', ':a :q ""']],
};

describe('RDF/XML', () => {
  it.each(Object.entries(READ))('reads %s', async (_, [text, expected]) => {
    expect(await parsed(text)).toEqual(expected);
  });

  it.each([
    ['daml:collection', 'did you mean "Collection"?'],
    ['resource', 'did you mean "Resource"?'],
    ['other', undefined],
  ])('reads the parseType %s as an XML literal, and warns once', async (parseType, hint) => {
    const warnings = [];
    const text = about(`<e:p rdf:parseType="${parseType}"><e:C/></e:p>`.repeat(2));
    const [{ object }] = await parseRdf(text, { file: 'a.rdf', onWarning: (warning) => warnings.push(warning) });
    expect(object.datatype.value).toMatch(/#XMLLiteral$/);
    expect(warnings).toMatchObject([{ code: 'unknown-parse-type', file: 'a.rdf', line: 3, hint }]);
  });

  it.each([
    ['a missing end tag', about('<e:p>x</e:p>').replace('\n</rdf:RDF>', ''), 'unclosed tag'],
    ['text beside an element', about('<e:p>some <e:b>bold</e:b></e:p>'), 'the text "some"'],
    ['text in a node', about('lost'), 'the text "lost"'],
    ['text beside rdf:resource', about('<e:p rdf:resource="b">lost</e:p>'), 'the text "lost"'],
    ['an attribute without a namespace', about('<e:p lang="en">x</e:p>'), '"lang" has no namespace'],
    ['an element without a namespace', about('<p>x</p>'), '<p> has no namespace'],
    ['a space in an IRI', about('<e:p rdf:resource="b c"/>'), 'b c'],
    ['an undeclared entity', about('<e:p>&nbsp;</e:p>'), 'undefined entity'],
    ['an external entity', about('<e:p>&x;</e:p>', '<!ENTITY x SYSTEM "other.txt">'), 'is external'],
    ['a circular entity', about('<e:p>&x;</e:p>', '<!ENTITY x "&y;"><!ENTITY y "&x;">'), 'through itself'],
  ])('refuses %s, with its line', async (_, text, cause) => {
    const error = await failureOf(parseRdf(text, { file: 'a.rdf' }));
    expect(error).toMatchObject({
      code: 'rdf-syntax',
      file: 'a.rdf',
      line: 3,
      message: expect.stringContaining(cause),
    });
  });
});

describeWithJena('RDF/XML beside Jena', () => {
  it('means the same', async () => {
    const files = Object.fromEntries(
      Object.values(READ).map(([text], number) => [`${number}.rdf`, text.replaceAll(EX, `${EX}${number}/`)]),
    );
    const cwd = folderWith(files);
    const theirs = new MemoryGraph(await parseRdf(jena(['infer', ...Object.keys(files)], { cwd }).stdout));
    const ours = await readGraph(Object.keys(files).map((name) => `${cwd}/${name}`));
    expect(theirs.size).toBe(ours.size);
    expect(isomorphic(ours, theirs)).toBe(true);
  });
});
