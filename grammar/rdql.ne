# RDQL, after the W3C member submission of January 2004. src/query/rdql-lexer.ts makes the tokens.
# Lists are left-recursive, which keeps an Earley parser linear.

@preprocessor typescript

@{%
import { RdqlLexer } from '../rdql-lexer.js';

const lexer = new RdqlLexer() as any;
const second = (parts: any[]) => parts[1];
const one = (parts: any[]) => [parts[0]];
const none = () => [];
// A list is nested pairs until it is complete, since rival parses share its start.
const pair = (parts: any[]) => [parts.at(-1), parts[0]];
const flat = (parts: any[]) => {
  const items = [];
  for (let rest = parts[0]; rest?.length; rest = rest[1]) items.push(rest[0]);
  return items.reverse();
};
const binary = ([left, [operator], right]: any[]) => ({ kind: 'binary', operator, left, right });
%}

@lexer lexer

query -> "SELECT" selection sources "WHERE" patterns constraints prefixes
  {% ([, selection, sources, , patterns, constraints, prefixes]) => ({ selection, sources, patterns, constraints, prefixes }) %}

comma -> null | ","

selection -> "*" {% () => '*' %} | variableList {% flat %}
variableList -> %variable {% one %} | variableList comma %variable {% pair %}

sources -> null {% none %} | ("SOURCE" | "FROM") sourceList {% ([, list]) => flat([list]) %}
sourceList -> uri {% one %} | sourceList comma uri {% pair %}

patterns -> patternList {% flat %}
patternList -> pattern {% one %} | patternList comma pattern {% pair %}
pattern -> "(" node comma node comma object ")" {% ([, subject, , predicate, , object]) => [subject, predicate, object] %}
node -> %variable {% ([token]) => ({ kind: 'variable', token }) %} | uri {% ([token]) => ({ kind: 'uri', token }) %}
object -> node {% id %} | literal {% id %}
  | ("-" | "+") %numeral {% ([[sign], token]) => ({ kind: 'number', token, sign: sign.text }) %}

uri -> %iri {% id %} | %qname {% id %}
literal -> %numeral {% ([token]) => ({ kind: 'number', token }) %}
  | ("TRUE" | "FALSE") {% ([[token]]) => ({ kind: 'boolean', token }) %}
  | %quoted %language:? ("^^" uri {% second %}):? {% ([token, language, datatype]) => ({ kind: 'text', token, language, datatype }) %}

constraints -> null {% none %} | constraintList {% flat %}
constraintList -> "AND" or {% ([, constraint]) => [constraint] %} | constraintList ("," | "AND") or {% pair %}

prefixes -> null {% none %} | "USING" prefixList {% ([, list]) => flat([list]) %}
prefixList -> prefix {% one %} | prefixList comma prefix {% pair %}
prefix -> %word "FOR" %iri {% ([name, , namespace]) => ({ name, namespace }) %}

# From the loosest operator to the tightest.
or -> and {% id %} | or ("||") and {% binary %}
and -> textual {% id %} | and ("&&") textual {% binary %}
textual -> bitOr {% id %} | textual ("EQ" | "NE" | "LANGEQ") bitOr {% binary %}
  | textual ("=~" | "~~" | "!~") regex {% binary %}
bitOr -> bitXor {% id %} | bitOr ("|") bitXor {% binary %}
bitXor -> bitAnd {% id %} | bitXor ("^") bitAnd {% binary %}
bitAnd -> equality {% id %} | bitAnd ("&") equality {% binary %}
equality -> order {% id %} | order ("==" | "!=") order {% binary %}
order -> shift {% id %} | shift ("<" | ">" | "<=" | ">=") shift {% binary %}
shift -> sum {% id %} | shift ("<<" | ">>" | ">>>") sum {% binary %}
sum -> product {% id %} | sum ("+" | "-") product {% binary %}
product -> unary {% id %} | product ("*" | "/" | "%") unary {% binary %}
unary -> primary {% id %} | signList primary {% ([list, operand]) => ({ kind: 'unary', operators: flat([list]), operand }) %}
signList -> sign {% one %} | signList sign {% pair %}
sign -> ("+" | "-" | "~" | "!") {% ([[token]]) => token %}
primary -> node {% id %} | literal {% id %} | "NULL" {% () => ({ kind: 'null' }) %} | "(" or ")" {% second %}
regex -> %pattern {% ([token]) => ({ kind: 'regex', token }) %}
