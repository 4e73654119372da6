import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import * as codegen from '../../src/codegen/index.js';
import { readGraph } from '../../src/io/index.js';
import { folderWith } from '../support/cli.js';
import { root } from '../support/environment.js';

export const PREFIXES = `
@prefix ex: <http://example.org/> . @prefix other: <http://other.example/terms#> . @prefix s: <https://schema.org/> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
`;

export const bytes = (turtle) => Buffer.from(PREFIXES + turtle);
export const graphOf = (turtle) => readGraph(bytes(turtle), { format: 'turtle' });

const failOnWarning = ({ message }) => {
  throw new Error(`unexpected warning: ${message}`);
};

export async function sourceOf(turtle, options = {}) {
  return codegen.generateClasses(await graphOf(turtle), { onWarning: failOnWarning, ...options });
}

/** Runs a generated module, and gives its exports. */
export function evaluated(source) {
  const module = { exports: {} };
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs', target: 'es2023' });
  new Function('module', 'require', code)(module, () => codegen);
  return module.exports;
}

export const moduleOf = async (turtle, options) => evaluated(await sourceOf(turtle, options));

/** The local names of entities, sorted. */
export const ids = (entities) => Array.from(entities, ({ iri }) => iri.replace(/.*[/#]/, '')).sort();

export const example = (...parts) => readFileSync(join(root, 'examples', ...parts), 'utf8');

/** What the compiler says of these files (name: text), at its strictest. An unused `@ts-expect-error` is an error too. */
export function compilerErrors(files) {
  const folder = folderWith({ ...files, 'package.json': '{ "type": "module" }' });
  const paths = Object.keys(files).map((name) => join(folder, name));
  const program = ts.createProgram(paths, {
    strict: true,
    noUnusedLocals: true,
    noImplicitOverride: true,
    exactOptionalPropertyTypes: true,
    verbatimModuleSyntax: true,
    erasableSyntaxOnly: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    types: [],
    paths: { 'ponens/codegen': [join(root, 'src/codegen/index.ts')] },
  });
  return paths
    .map((path) => program.getSourceFile(path))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(({ file, start, messageText }) => {
      const { line } = file.getLineAndCharacterOfPosition(start);
      return `${file.fileName.slice(folder.length + 1)}:${line + 1}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
    });
}

export const COMPANY = `
ex:Agent a owl:Class .
ex:Person rdfs:subClassOf ex:Agent ; owl:equivalentClass other:Human ; owl:disjointWith ex:Company .
ex:Company rdfs:subClassOf ex:Agent .
ex:Student rdfs:subClassOf ex:Person . ex:Worker rdfs:subClassOf ex:Person .
ex:Trainee rdfs:subClassOf ex:Student, ex:Worker .
ex:Adult a owl:Class . ex:Place a owl:Class .
ex:Team rdfs:subClassOf [ owl:onProperty ex:member ; owl:minCardinality 1 ], [ owl:onProperty ex:member ; owl:maxCardinality 3 ],
  [ owl:onProperty ex:member ; owl:maxQualifiedCardinality 1 ; owl:onClass ex:Student ] .
ex:Board rdfs:subClassOf ex:Team, [ owl:onProperty ex:member ; owl:allValuesFrom ex:Adult ] .
ex:name a owl:FunctionalProperty ; rdfs:domain ex:Agent ; rdfs:range xsd:string .
ex:age a owl:FunctionalProperty ; rdfs:domain ex:Person ; rdfs:range xsd:nonNegativeInteger .
ex:nickname rdfs:domain ex:Person ; rdfs:range xsd:string .
ex:badge a owl:InverseFunctionalProperty ; rdfs:domain ex:Worker ; rdfs:range xsd:string .
ex:knows a owl:SymmetricProperty ; rdfs:domain ex:Person .
ex:guardian rdfs:domain ex:Person ; rdfs:range ex:Adult .
ex:employer a owl:FunctionalProperty ; rdfs:domain ex:Worker ; rdfs:range ex:Company ; owl:inverseOf ex:employs .
ex:owns a owl:TransitiveProperty ; rdfs:domain ex:Agent ; rdfs:range [ owl:unionOf (ex:Company ex:Place) ] .
ex:member rdfs:domain ex:Team ; rdfs:range ex:Person .
ex:note a rdf:Property .
`;

export const ADULTS = '[adult: (?p ex:age ?a) ge(?a, 18) -> (?p rdf:type ex:Adult)]';

/** Names and texts that would break or take over a module if they went in as they are. */
export const AWKWARD = String.raw`
ex:Person a rdfs:Class ; rdfs:label "*/ globalThis.injected = true; /*" ;
  rdfs:comment "a\u2028globalThis.injected = true\r\n@internal @ts-nocheck \u202E //# sourceMappingURL=x **// ends with *" .
ex:person a rdfs:Class . other:Person a rdfs:Class . <http://third.example/v1/Person> a rdfs:Class .
ex:Date a rdfs:Class . ex:Object a rdfs:Class . ex:OwlThing a rdfs:Class . ex:RuleActions a rdfs:Class . ex:Map a rdfs:Class .
ex:class a rdfs:Class . ex:3d-model a rdfs:Class . <http://example.org/Caf%C3%A9> a rdfs:Class . ex:人 a rdfs:Class .
<http://example.org/a'b$c> a rdfs:Class . <http://example.org/%25> a rdfs:Class . <http://example.org/%2B> a rdfs:Class .
ex:has-part a rdf:Property . ex:hasPart a rdf:Property . ex:iri a rdf:Property . ex:then a rdf:Property .
ex:constructor a rdf:Property . ex:__proto__ a rdf:Property . ex:new a owl:FunctionalProperty . ex:delete a rdf:Property .
ex:readonly a rdf:Property . ex:get a owl:FunctionalProperty . ex:größe a rdf:Property .
ex:born rdfs:domain ex:Date ; rdfs:range xsd:dateTime .
ex:Tagged rdfs:subClassOf [ owl:onProperty ex:delete ; owl:hasValue "'] \"]; globalThis.injected = true; \\ \n\u2028" ] .
`;
