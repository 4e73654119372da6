import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Model, RDFS } from '../../src/model/index.js';
import { OntDocumentManager, OntModel, readWithImports } from '../../src/ontology/index.js';
import { triple } from '../../src/terms/term.js';
import { folderWith, ponens } from '../support/cli.js';
import { EX, ex } from '../support/triples.js';
import { graphOf, names, PREFIXES } from './support.js';

/** The ontology `:a` has the class `:A`, with one blank node, which would double if it were read twice. */
const ontology = (name, ...imports) =>
  `${PREFIXES} :${name} a owl:Ontology ${imports.map((each) => `; owl:imports ${each}`).join('')} .
   :${name.toUpperCase()} a owl:Class ; rdfs:seeAlso [] .`;
const catalog = (entries) => `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
const documentsIn = (graph) =>
  names(Array.from(new Model(graph).listStatements(null, RDFS.seeAlso), ({ subject }) => subject));
const DIAMOND = {
  'a.ttl': ontology('a', ':b', ':c'),
  'b.ttl': ontology('b', ':d'),
  'c.ttl': ontology('c', '<http://example.org/d#>'),
  'd.ttl': ontology('d', ':a', ':d'),
};

async function read(files, options = () => ({})) {
  const folder = folderWith(files);
  return documentsIn(await readWithImports(join(folder, 'a.ttl'), options(folder)));
}

describe('finding imports', () => {
  it('reads each document once, through diamonds and cycles', async () => {
    expect(await read(DIAMOND)).toBe('A B C D');
    expect(await read({ 'a.ttl': ontology('a', '<sub/x.ttl>'), 'sub/x.ttl': ontology('b', '<../a.ttl>') })).toBe('A B');
  });

  it('takes an import from among the given files, whatever their names', async () => {
    const folder = folderWith({ 'one.ttl': `${ontology('a', ':b')} :b a owl:Ontology .`, 'two.ttl': ontology('b') });
    expect(documentsIn(await readWithImports(['one.ttl', 'two.ttl'].map((name) => join(folder, name))))).toBe('A B');
  });

  it("follows Protégé's catalog, for the imports of imports too", async () => {
    const entries = `<group xml:base="lib/"><uri name="${EX}b" uri="my%20b.ttl"/></group>
      <rewriteURI uriStartString="${EX}v2/" rewritePrefix="two/"/>`;
    const files = {
      'a.ttl': ontology('a', ':b'),
      'lib/my b.ttl': ontology('b', `<${EX}v2/c.ttl>`),
      'two/c.ttl': ontology('c'),
    };
    expect(await read({ ...files, 'catalog-v001.xml': `\uFEFF${catalog(entries)}` })).toBe('A B C');
  });

  it('follows a map, a loader and a list to ignore', async () => {
    const options = (folder) => ({
      locations: { [`${EX}b`]: join(folder, 'x.ttl') },
      loadImport: (iri) => (iri === `${EX}c` ? graphOf(ontology('c')) : undefined),
      ignore: [`${EX}d`],
    });
    expect(await read({ 'a.ttl': ontology('a', ':b', ':c', ':d'), 'x.ttl': ontology('b') }, options)).toBe('A B C');
  });

  it.each([
    [{}, 'missing-import', /a.ttl: cannot import <http:\/\/example.org\/b>: no local file/],
    [{ 'b.ttl': ontology('z') }, 'missing-import', /b.ttl holds <http:\/\/example.org\/z>/],
    [{ 'catalog-v001.xml': catalog(`<uri name="${EX}b" uri="gone.ttl"/>`) }, 'missing-import', /no file .*gone.ttl/],
    [{ 'catalog-v001.xml': catalog('\n<uri name="x"/>') }, 'bad-catalog', /catalog-v001.xml:2: .*no uri attribute/],
    [{ 'catalog-v001.xml': '<catalog>' }, 'bad-catalog', /unclosed/],
    [{ 'b.ttl': '\n<a> <b> .' }, 'rdf-syntax', /b.ttl:2/],
  ])('explains a failure with %j', async (files, code, message) => {
    const error = await read({ 'a.ttl': ontology('a', ':b'), ...files }).catch((thrown) => thrown);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it('fetches only when allowed, and gives a remote document no local file', async () => {
    const requests = [];
    const folder = folderWith({ 'private.ttl': ontology('c') });
    const server = createServer(({ url }, response) => {
      requests.push(url);
      response.end(url === '/b' ? ontology('b') : ontology('b', `<file://${folder}/private.ttl>`));
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void server.close());
    const importing = (path) => ({ 'a.ttl': ontology('a', `<http://127.0.0.1:${server.address().port}${path}>`) });
    await expect(read(importing('/b'))).rejects.toThrow(/--allow-remote/);
    expect(requests).toEqual([]);
    expect(await read(importing('/b'), () => ({ allowRemote: true }))).toBe('A B');
    await expect(read(importing('/local'), () => ({ allowRemote: true }))).rejects.toThrow(
      /cannot import a local file/,
    );
  });

  it('is what --imports does', () => {
    const cwd = folderWith(DIAMOND);
    const count = (...flags) =>
      ponens(['infer', 'a.ttl', '--match', '(?c rdfs:seeAlso ?b)', '--count', ...flags], { cwd }).stdout;
    expect([count(), count('--imports')]).toEqual(['1\n', '4\n']);
  });
});

describe("an OntModel's imports", () => {
  it.each([undefined, 'rdfs'])('are graphs of their own, which writes never reach (reasoner: %s)', async (reasoner) => {
    const model = await new OntModel(undefined, { reasoner }).read(join(folderWith(DIAMOND), 'a.ttl'));
    const imported = model.getImportedModel(`${EX}b`);
    expect([model, model.baseModel, imported].map(({ graph }) => documentsIn(graph))).toEqual(['A B C D', 'A', 'B']);
    const { size } = imported;
    model.getOntClass(ex('B')).addSuperClass(ex('A')).removeAll(RDFS.seeAlso);
    expect([imported.size, documentsIn(model.graph)]).toEqual([size, 'A B C D']);
    expect(model.isInBaseModel(triple(ex('B'), RDFS.subClassOf, ex('A')))).toBe(true);
    expect(`${model.getOntClass(ex('B'))}`).toBe(':B');
  });

  it('can be put off, and follow the import statements on request', async () => {
    const model = await new OntModel().read(join(folderWith(DIAMOND), 'a.ttl'), { imports: false });
    expect(model.listImportedOntologyIris()).toEqual([]);
    await model.loadImports();
    expect(names(model.listNamedClasses())).toBe('A B C D');
    model.getOntology(ex('a')).removeImport(ex('b'));
    await model.loadImports();
    expect([names(model.listNamedClasses()), model.listSubModels().length]).toEqual(['A C D', 2]);
  });

  it('leave the model as it was if one is missing', async () => {
    const model = new OntModel();
    const folder = folderWith({ 'a.ttl': ontology('a', ':b'), 'b.ttl': ontology('b', ':c') });
    await expect(model.read(join(folder, 'a.ttl'))).rejects.toMatchObject({ code: 'missing-import', node: ex('c') });
    expect([model.size, model.listSubModels()]).toEqual([0, []]);
  });

  it("come from the manager's cache until it is cleared", async () => {
    const [folder, documentManager] = [folderWith(DIAMOND), new OntDocumentManager()];
    const classes = async () =>
      names((await new OntModel(undefined, { documentManager }).read(join(folder, 'a.ttl'))).listNamedClasses());
    await classes();
    writeFileSync(join(folder, 'd.ttl'), `${ontology('d')} :E a owl:Class .`);
    expect(await classes()).toBe('A B C D');
    documentManager.clearCache();
    expect(await classes()).toBe('A B C D E');
  });

  it('can be graphs in memory, which stay live under a reasoner', async () => {
    const shared = await graphOf('');
    const documentManager = new OntDocumentManager().addGraph(`${EX}b`, shared);
    const model = new OntModel(await graphOf(':a daml:imports :b . :x a :A .'), {
      documentManager,
      reasoner: 'rdfs',
      profile: 'daml',
    });
    await model.loadImports();
    shared.add(triple(ex('A'), RDFS.subClassOf, ex('B')));
    expect(model.getResource(ex('x')).hasType(ex('B'))).toBe(true);
    model.removeSubModel(model.getImportedModel(`${EX}b`));
    expect(model.getResource(ex('x')).hasType(ex('B'))).toBe(false);
  });
});
