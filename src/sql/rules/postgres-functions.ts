import { POSTGRES } from '../store/dialect.js';
import { NativeBuiltins, type Operator, xsd } from './native-builtins.js';
import type { Operand } from './operand.js';

/** The builtins on PostgreSQL, whose numbers are handled by a few functions that are defined when needed. */
export class PostgresFunctions extends NativeBuiltins {
  private needed = false;

  /** @param prefix What the functions' names start with: a schema and a dot, or a part of a name. */
  constructor(private readonly prefix: string) {
    super(POSTGRES);
  }

  get definitions(): readonly string[] {
    return this.needed ? functionDefinitions(this.prefix) : [];
  }

  protected compare(a: Operand, b: Operand): string {
    this.needed = true;
    return `${this.prefix}ponens_compare(${a.key}, ${a.text}, ${b.key}, ${b.text})`;
  }

  protected calculate(operator: Operator, a: Operand, b: Operand): string {
    this.needed = true;
    return `${this.prefix}ponens_calculate('${operator}', ${a.key}, ${a.text}, ${b.key}, ${b.text})`;
  }
}

/** The numeral that gives a number its value in a builtin: for a float or a double, that is its lexical form. */
const numeral = (name: string): string =>
  `CASE WHEN substr(${name}, 2, 1) <> 'n' THEN btrim(substr(${name}_text, strpos(${name}_text, ' ')), E' \\t\\n\\r') ELSE substr(${name}, 3) END`;

const NUMBERS = `substr(a, 1, 2) IN ('=n', '=f', '=d') AND substr(b, 1, 2) IN ('=n', '=f', '=d')`;
const TERMS = 'a text, a_text text, b text, b_text text';
const OPTIONS = 'LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE';

/** An expression that writes the double `r` as `formatDouble` does. It needs `extra_float_digits` to be positive. */
export function doubleText(r: string): string {
  const size = `abs(${r})::text::numeric::text`;
  const digits = `btrim(replace(${size}, '.', ''), '0')`;
  const exponent = `CASE WHEN abs(${r}) >= 1 THEN length(split_part(${size}, '.', 1)) - 1 ELSE length(ltrim(${size}, '0.')) - length(${size}) + 1 END`;
  return `CASE WHEN ${r} IN ('NaN', 'Infinity', '-Infinity') THEN replace(${r}::text, 'Infinity', 'INF')
    WHEN ${r} = 0 OR (abs(${r}) >= 1e-3 AND abs(${r}) < 1e7) THEN ${r}::text || CASE WHEN ${r} = trunc(${r}) THEN '.0' ELSE '' END
    ELSE CASE WHEN ${r} < 0 THEN '-' ELSE '' END || left(${digits}, 1) || '.' || coalesce(nullif(substr(${digits}, 2), ''), '0') || 'E' || ${exponent} END`;
}

/** They follow `compareValues` and src/terms/xsd/arithmetic.ts. Neither calls another, so no search path matters. */
function functionDefinitions(prefix: string): string[] {
  return [
    `CREATE OR REPLACE FUNCTION ${prefix}ponens_compare(${TERMS}) RETURNS integer ${OPTIONS} AS $$
DECLARE x text; y text; p float8; q float8; gap numeric;
BEGIN
  IF substr(a, 1, 2) = '=n' AND substr(b, 1, 2) = '=n' THEN RETURN sign(substr(a, 3)::numeric - substr(b, 3)::numeric); END IF;
  IF substr(a, 1, 2) = '=t' AND substr(b, 1, 2) = '=t' THEN
    IF substr(a, 3, 1) <> substr(b, 3, 1) AND NOT (strpos('TDMY', substr(a, 3, 1)) > 0 AND strpos('TDMY', substr(b, 3, 1)) > 0) THEN RETURN NULL; END IF;
    gap := (substr(a, 5, 16) || '.' || substr(a, 21))::numeric - (substr(b, 5, 16) || '.' || substr(b, 21))::numeric;
    RETURN CASE WHEN substr(a, 4, 1) = substr(b, 4, 1) OR abs(gap) > 50400 THEN sign(gap) END;
  END IF;
  IF NOT (${NUMBERS}) THEN RETURN NULL; END IF;
  x := ${numeral('a')};
  y := ${numeral('b')};
  IF substr(a, 2, 1) = 'n' OR substr(b, 2, 1) = 'n' THEN
    IF x = 'NaN' OR y = 'NaN' THEN RETURN NULL; END IF;
    RETURN CASE WHEN x::numeric < y::numeric THEN -1 WHEN x::numeric > y::numeric THEN 1 ELSE 0 END;
  END IF;
  p := x::float8;
  q := y::float8;
  IF p = 0 AND q = 0 THEN RETURN (left(y, 1) = '-')::integer - (left(x, 1) = '-')::integer; END IF;
  RETURN CASE WHEN p < q THEN -1 WHEN p > q THEN 1 ELSE 0 END;
END $$`,
    `CREATE OR REPLACE FUNCTION ${prefix}ponens_calculate(operator text, ${TERMS}) RETURNS text ${OPTIONS} SET extra_float_digits = 1 AS $$
DECLARE x numeric; y numeric; z numeric; p float8; q float8; r float8; places integer; whole boolean;
BEGIN
  IF NOT (${NUMBERS}) THEN RETURN NULL; END IF;
  IF substr(a, 2, 1) <> 'n' OR substr(b, 2, 1) <> 'n' THEN
    p := (${numeral('a')})::float8;
    q := (${numeral('b')})::float8;
    IF operator = '/' AND q = 0 THEN r := p * CASE WHEN left(q::text, 1) = '-' THEN '-Infinity' ELSE 'Infinity' END::float8;
    ELSE r := CASE operator WHEN '+' THEN p + q WHEN '-' THEN p - q WHEN '*' THEN p * q ELSE p / q END;
    END IF;
    RETURN '${xsd('double')}' || ${doubleText('r')};
  END IF;
  x := substr(a, 3)::numeric;
  y := substr(b, 3)::numeric;
  whole := NOT (starts_with(a_text, '${xsd('decimal')}') OR starts_with(b_text, '${xsd('decimal')}'));
  IF operator <> '/' THEN z := CASE operator WHEN '+' THEN x + y WHEN '-' THEN x - y ELSE x * y END;
  ELSIF y = 0 THEN RETURN NULL;
  ELSIF whole THEN z := div(x, y);
  ELSE
    -- A quotient that ends does so within these places. One that does not is rounded to 34 digits.
    places := 4 * (length(a) + length(b)) + 40;
    z := div(x * ('1e' || places)::numeric, y);
    IF z * y <> x * ('1e' || places)::numeric THEN z := round(z, -least(places, length(abs(z)::text) - 34)); END IF;
    z := z * ('1e-' || places)::numeric;
  END IF;
  z := trim_scale(z);
  IF NOT whole THEN RETURN '${xsd('decimal')}' || z || CASE WHEN scale(z) = 0 THEN '.0' ELSE '' END; END IF;
  RETURN CASE WHEN z BETWEEN -2147483648 AND 2147483647 THEN '${xsd('int')}'
    WHEN z BETWEEN -9223372036854775808 AND 9223372036854775807 THEN '${xsd('long')}' ELSE '${xsd('integer')}' END || z;
END $$`,
  ];
}
