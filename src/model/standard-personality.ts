import { Alt, Bag, Container, Seq } from './containers.js';
import { RDFList } from './list.js';
import { Literal } from './literal.js';
import { Personality, type ViewClass } from './personality.js';
import { ReifiedStatement } from './reified-statement.js';
import { Property, Resource } from './resource.js';
import { Statement } from './statement.js';

const VIEWS: ViewClass[] = [
  Resource,
  Property,
  Literal,
  Statement,
  Container,
  Bag,
  Seq,
  Alt,
  RDFList,
  ReifiedStatement,
];

/** The views of a plain `Model`. */
export const standardPersonality: Personality = VIEWS.reduce((others, view) => others.with(view), new Personality());
