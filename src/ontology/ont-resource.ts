import type { Term } from '@rdfjs/types';
import { ModelError } from '../model/errors.js';
import { type ResourceInput, resourceTerm, type ValueInput } from '../model/inputs.js';
import { RDFList } from '../model/list.js';
import type { Model } from '../model/model.js';
import type { RDFNode } from '../model/node.js';
import { Resource } from '../model/resource.js';
import { RDF } from '../model/vocabulary.js';
import { literal } from '../terms/term.js';
import { isResource, type Language } from './language.js';
import type { OntModel } from './ont-model.js';
import type { Construct } from './profile.js';
import { removeResource } from './removal.js';
import type { HierarchyOptions } from './taxonomy.js';

/** The language of the model in which a view is asked for. Only an `OntModel` has these views. */
export const languageOf = (model: Model): Language => (model as OntModel).language;

/** A resource of an `OntModel`, with what classes, properties and individuals have in common. */
export class OntResource extends Resource {
  declare readonly model: OntModel;

  /** Text in this language or a dialect of it. Without a language, untagged text if there is any, else any. */
  getLabel(language?: string): string | undefined {
    return this.listLabels(language).at(0);
  }

  listLabels(language?: string): string[] {
    return this.#texts('label', language);
  }

  addLabel(text: string, language?: string): this {
    return this.addValue('label', literal(text, language));
  }

  /** Replaces the labels with exactly this language. */
  setLabel(text: string, language?: string): this {
    return this.#setText('label', text, language);
  }

  removeLabel(text: string, language?: string): this {
    return this.removeValue('label', literal(text, language));
  }

  /** As `getLabel`. */
  getComment(language?: string): string | undefined {
    return this.listComments(language).at(0);
  }

  listComments(language?: string): string[] {
    return this.#texts('comment', language);
  }

  addComment(text: string, language?: string): this {
    return this.addValue('comment', literal(text, language));
  }

  setComment(text: string, language?: string): this {
    return this.#setText('comment', text, language);
  }

  removeComment(text: string, language?: string): this {
    return this.removeValue('comment', literal(text, language));
  }

  listVersionInfo(): string[] {
    return this.#texts('versionInfo');
  }

  addVersionInfo(text: string): this {
    return this.addValue('versionInfo', text);
  }

  removeVersionInfo(text: string): this {
    return this.removeValue('versionInfo', text);
  }

  listSeeAlso(): RDFNode[] {
    return this.nodes('seeAlso');
  }

  addSeeAlso(other: ResourceInput): this {
    return this.link('seeAlso', other);
  }

  removeSeeAlso(other: ResourceInput): this {
    return this.removeValue('seeAlso', resourceTerm(other));
  }

  listIsDefinedBy(): RDFNode[] {
    return this.nodes('isDefinedBy');
  }

  addIsDefinedBy(other: ResourceInput): this {
    return this.link('isDefinedBy', other);
  }

  removeIsDefinedBy(other: ResourceInput): this {
    return this.removeValue('isDefinedBy', resourceTerm(other));
  }

  /** Whichever way round it is stated, and without this resource itself. */
  listSameAs(): OntResource[] {
    return this.#partners('sameAs');
  }

  addSameAs(other: ResourceInput): this {
    return this.link('sameAs', other);
  }

  removeSameAs(other: ResourceInput): this {
    return this.unlinkBothWays('sameAs', other);
  }

  listDifferentFrom(): OntResource[] {
    return this.#partners('differentFrom');
  }

  addDifferentFrom(other: ResourceInput): this {
    return this.link('differentFrom', other);
  }

  removeDifferentFrom(other: ResourceInput): this {
    return this.unlinkBothWays('differentFrom', other);
  }

  /** The `rdf:type` statements that the model has, so more with a reasoner. See `Individual.listOntClasses`. */
  listRDFTypes({ direct }: Pick<HierarchyOptions, 'direct'> = {}): OntResource[] {
    const { language, classes } = this.model;
    let types = language.typesOf(this.term);
    if (direct && !types.every((type) => language.isTop(type))) {
      types = classes.hierarchy.lowest(types.filter((type) => !language.isTop(type)));
    }
    return types.map((type) => this.model.getOntResource(type));
  }

  addRDFType(type: ResourceInput): this {
    return this.addProperty(RDF.type, resourceTerm(type));
  }

  /** Replaces the asserted types. */
  setRDFType(type: ResourceInput): this {
    return this.setProperty(RDF.type, resourceTerm(type));
  }

  removeRDFType(type: ResourceInput): this {
    return this.removeAll(RDF.type, resourceTerm(type));
  }

  /**
   * Removes from the base graph what is said about this resource or refers to it. Lists close up, and restrictions
   * and other anonymous expressions that depend on it, or that only it used, go too.
   */
  remove(): void {
    removeResource(this.model, this.term);
  }

  /** @internal */
  protected addValue(construct: Construct, value: ValueInput): this {
    return this.addProperty(this.model.language.termFor(construct, this.term), value);
  }

  /** @internal */
  protected removeValue(construct: Construct, value?: ValueInput): this {
    const predicates = this.model.language.termsFor(construct);
    this.model.transaction(() => predicates.forEach((predicate) => this.removeAll(predicate, value)));
    return this;
  }

  /** @internal */
  protected setValue(construct: Construct, value: ValueInput): this {
    return this.model.transaction(() => this.removeValue(construct).addValue(construct, value));
  }

  /** @internal */
  protected link(construct: Construct, other: ResourceInput): this {
    return this.addValue(construct, resourceTerm(other));
  }

  /** @internal */
  protected unlinkBothWays(construct: Construct, other: ResourceInput): this {
    return this.model.transaction(() => {
      this.model.getOntResource(other).removeValue(construct, this.term);
      return this.removeValue(construct, resourceTerm(other));
    });
  }

  /** @internal */
  protected nodes(construct: Construct): RDFNode[] {
    return this.model.language.objects(this.term, construct).map((term) => this.model.getNode(term));
  }

  /** @internal */
  protected resources(construct: Construct): Term[] {
    return this.model.language.objects(this.term, construct).filter(isResource);
  }

  /** @internal The value of a construct that has just one. A reasoner may add others, so an asserted one comes first. */
  protected required(construct: Construct): Term {
    const { language } = this.model;
    const value =
      language.objects(this.term, construct, language.asserted).at(0) ?? language.objects(this.term, construct).at(0);
    if (value) return value;
    throw new ModelError('missing-property', this.term, `${this} has no ${construct}`);
  }

  /** @internal */
  protected listOf(construct: Construct): RDFList {
    return this.model.getNode(this.required(construct)).as(RDFList);
  }

  /** @internal */
  protected addToList(construct: Construct, member: ValueInput): this {
    const list = this.listOf(construct);
    if (!this.model.baseModel.contains(list.isEmpty ? this.term : list.term, null)) throw this.#imported();
    this.model.transaction(() => (list.isEmpty ? this.setValue(construct, list.add(member)) : list.add(member)));
    return this;
  }

  /** @internal */
  protected removeFromList(construct: Construct, member: ValueInput): this {
    const list = this.listOf(construct);
    if (list.contains(member) && !this.model.baseModel.contains(list.term, null)) throw this.#imported();
    list.remove(member);
    return this;
  }

  #imported(): ModelError {
    return new ModelError(
      'not-in-base',
      this.term,
      `the list of ${this} is not in the base graph, and cannot be changed`,
    );
  }

  #partners(construct: Construct): OntResource[] {
    const others = this.model.language.partners(this.term, construct).filter((other) => !this.equals(other));
    return others.map((other) => this.model.getOntResource(other));
  }

  #texts(construct: Construct, language?: string): string[] {
    const wanted = language?.toLowerCase() ?? '';
    const literals = this.model.language.objects(this.term, construct).filter((term) => term.termType === 'Literal');
    const exact = literals.filter((text) => text.language.toLowerCase() === wanted);
    const near = literals.filter(
      (text) =>
        !exact.includes(text) && (language === undefined || text.language.toLowerCase().startsWith(`${wanted}-`)),
    );
    return [...exact, ...near].map(({ value }) => value);
  }

  #setText(construct: Construct, text: string, language = ''): this {
    return this.model.transaction(() => {
      for (const old of this.model.language.objects(this.term, construct)) {
        const isSameLanguage = old.termType === 'Literal' && old.language.toLowerCase() === language.toLowerCase();
        if (isSameLanguage) this.removeValue(construct, old);
      }
      return this.addValue(construct, literal(text, language));
    });
  }
}
