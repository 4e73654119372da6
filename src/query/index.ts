export { parseRdql, type RdqlOptions, type RdqlQuery } from './rdql.js';
export { type QueryResult, querySparql, type SparqlOptions, updateSparql } from './sparql.js';
