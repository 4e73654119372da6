CREATE TABLE employees (
  id integer PRIMARY KEY,
  name text NOT NULL,
  manager_id integer REFERENCES employees,
  salary numeric NOT NULL,
  hired date NOT NULL
);

INSERT INTO employees VALUES
  (1, 'Ada', NULL, 9000, '2015-03-01'),
  (2, 'Bo', 1, 6500.50, '2018-09-17'),
  (3, 'Cy', 2, 7000, '2021-01-04'),
  (4, 'Di O''Neil', 2, 4200, '2023-06-12');
