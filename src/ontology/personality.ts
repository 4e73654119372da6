import type { Personality, ViewClass } from '../model/personality.js';
import { standardPersonality } from '../model/standard-personality.js';
import * as expressions from './class-expressions.js';
import { AllDifferent, Individual } from './individual.js';
import { OntClass } from './ont-class.js';
import { AnnotationProperty, DatatypeProperty, ObjectProperty, OntProperty } from './ont-property.js';
import { OntResource } from './ont-resource.js';
import { Ontology } from './ontology.js';
import * as restrictions from './restrictions.js';

const VIEWS: ViewClass[] = [
  OntResource,
  Ontology,
  OntClass,
  Individual,
  AllDifferent,
  OntProperty,
  ObjectProperty,
  DatatypeProperty,
  AnnotationProperty,
  expressions.UnionClass,
  expressions.IntersectionClass,
  expressions.ComplementClass,
  expressions.EnumeratedClass,
  expressions.DataRange,
  restrictions.Restriction,
  restrictions.AllValuesFromRestriction,
  restrictions.SomeValuesFromRestriction,
  restrictions.HasValueRestriction,
  restrictions.CardinalityRestriction,
  restrictions.MinCardinalityRestriction,
  restrictions.MaxCardinalityRestriction,
];

/** The views of an `OntModel`, to add your own to. It works in no other kind of model. */
export const ontologyPersonality: Personality = VIEWS.reduce((others, view) => others.with(view), standardPersonality);
