# The shape of one rule. src/rules/lexer.ts makes the tokens and drops commas and comments; src/rules/statements.ts
# feeds the parser a rule at a time, which keeps a file's cost linear and lets reading go on after an error.
#
# The grammar is looser than the language: a pattern may have any number of nodes, and any arrow stands anywhere.
# src/rules/rule-reader.ts refuses those, in better words than a parser has.

@preprocessor typescript

@{%
import { append, groupSyntax, ruleSyntax, terminal } from '../syntax.js';

const [open, close, begin, end, dot, arrow, label, name, node] =
  ['open', 'close', 'begin', 'end', 'dot', 'arrow', 'label', 'name', 'node'].map(terminal);
%}

# As in Jena, either ending closes either beginning.
statement -> %begin rule ending       {% ([, rule]) => rule %}
           | rule ending              {% id %}

ending -> %end | %dot

rule -> clauses %arrow clausesOrRules         {% ([left, arrow, right]) => ruleSyntax(undefined, left, arrow, right) %}
      | %label clauses %arrow clausesOrRules  {% ([label, left, arrow, right]) => ruleSyntax(label, left, arrow, right) %}

clauses -> null                       {% () => [] %}
         | clauses clause             {% ([list, clause]) => append(list, clause) %}

clausesOrRules -> null                             {% () => [] %}
                | clausesOrRules clause            {% ([list, clause]) => append(list, clause) %}
                | clausesOrRules %begin rule %end  {% ([list, begin, rule]) => append(list, { ...rule, begin }) %}

clause -> %open nodes %close          {% ([open, nodes, close]) => groupSyntax(undefined, open, nodes, close) %}
        | %name %open nodes %close    {% ([name, open, nodes, close]) => groupSyntax(name, open, nodes, close) %}

nodes -> null                         {% () => [] %}
       | nodes %node                  {% ([list, node]) => append(list, node) %}
       | nodes %name %open nodes %close  {% ([list, name, open, nodes, close]) => append(list, groupSyntax(name, open, nodes, close)) %}
