import type { Term } from '@rdfjs/types';
import { type ResourceInput, resourceTerm } from '../model/inputs.js';
import type { Model } from '../model/model.js';
import { languageOf, OntResource } from './ont-resource.js';
import type { Construct } from './profile.js';

/** The header of an ontology document. */
export class Ontology extends OntResource {
  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).hasType(term, 'Ontology');
  }

  listImports(): OntResource[] {
    return this.#others('imports');
  }

  /** Only states the import. `OntModel.loadImports` then reads it. */
  addImport(ontology: ResourceInput): this {
    return this.link('imports', ontology);
  }

  /** Only withdraws the statement. `OntModel.loadImports` then drops the graph. */
  removeImport(ontology: ResourceInput): this {
    return this.removeValue('imports', resourceTerm(ontology));
  }

  listPriorVersions(): OntResource[] {
    return this.#others('priorVersion');
  }

  addPriorVersion(ontology: ResourceInput): this {
    return this.link('priorVersion', ontology);
  }

  removePriorVersion(ontology: ResourceInput): this {
    return this.removeValue('priorVersion', resourceTerm(ontology));
  }

  listBackwardCompatibleWith(): OntResource[] {
    return this.#others('backwardCompatibleWith');
  }

  addBackwardCompatibleWith(ontology: ResourceInput): this {
    return this.link('backwardCompatibleWith', ontology);
  }

  removeBackwardCompatibleWith(ontology: ResourceInput): this {
    return this.removeValue('backwardCompatibleWith', resourceTerm(ontology));
  }

  listIncompatibleWith(): OntResource[] {
    return this.#others('incompatibleWith');
  }

  addIncompatibleWith(ontology: ResourceInput): this {
    return this.link('incompatibleWith', ontology);
  }

  removeIncompatibleWith(ontology: ResourceInput): this {
    return this.removeValue('incompatibleWith', resourceTerm(ontology));
  }

  #others(construct: Construct): OntResource[] {
    return this.resources(construct).map((term) => this.model.getOntResource(term));
  }
}
