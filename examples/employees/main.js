// Rules as views over a table that knows nothing of RDF. Run it with: node examples/employees/main.js
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { createViews } from 'ponens/sql';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'employees-'));
const file = join(folder, 'hr.db');

const hr = new Database(file);
hr.exec(read('employees.sql'));
await createViews(file, read('employees.rules'), { mapping: JSON.parse(read('employees.json')) });

// From here on it is plain SQL, which any client could run.
const outearners = hr.prepare(`
  SELECT who.object AS who, boss.object AS boss
  FROM outearns JOIN name who USING (subject) JOIN name boss ON boss.subject = outearns.object
  ORDER BY 1, 2`);
console.table(outearners.all());

hr.exec('UPDATE employees SET salary = 9500 WHERE id = 4');
console.table(outearners.all());
console.table(hr.prepare('SELECT subject, object FROM bonus').all());

hr.close();
rmSync(folder, { recursive: true });
