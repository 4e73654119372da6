export { ComplementClass, DataRange, EnumeratedClass, IntersectionClass, UnionClass } from './class-expressions.js';
export { type DocumentManagerOptions, OntDocumentManager } from './document-manager.js';
export { readWithImports } from './imports.js';
export { AllDifferent, Individual } from './individual.js';
export { OntClass } from './ont-class.js';
export { OntModel, type OntModelOptions } from './ont-model.js';
export { AnnotationProperty, DatatypeProperty, ObjectProperty, OntProperty } from './ont-property.js';
export { OntResource } from './ont-resource.js';
export { Ontology } from './ontology.js';
export { ontologyPersonality } from './personality.js';
export { type Profile, type ProfileName, PROFILES } from './profile.js';
export {
  AllValuesFromRestriction,
  CardinalityRestriction,
  HasValueRestriction,
  MaxCardinalityRestriction,
  MinCardinalityRestriction,
  Restriction,
  SomeValuesFromRestriction,
} from './restrictions.js';
export { checkSpecies, type Species, type SpeciesReport } from './species/check.js';
export type { SpeciesReason } from './species/document.js';
export type { HierarchyOptions } from './taxonomy.js';
