// Imports point down this list, never up, and never sideways within a row.
const LAYERS = [
  ['cli'],
  ['server'],
  ['codegen', 'sql'],
  ['ontology'],
  ['model'],
  ['query'],
  ['io'],
  ['explain'],
  ['reasoner'],
  ['rete', 'lp'],
  ['program'],
  ['builtins'],
  ['rules'],
  ['graph'],
  ['terms'],
];
const CORE = `^src/(index\\.ts|(${LAYERS.slice(LAYERS.findIndex(([name]) => name === 'explain'))
  .flat()
  .join('|')})/)`;

const layering = LAYERS.flatMap((row, level) =>
  row.map((folder) => ({
    name: `${folder}-imports-only-what-is-below`,
    severity: 'error',
    from: { path: `^src/${folder}/` },
    to: { path: '^src/', pathNot: `^src/(${[folder, ...LAYERS.slice(level + 1).flat()].join('|')})/` },
  })),
);

module.exports = {
  forbidden: [
    ...layering,
    {
      name: 'the-core-needs-no-node-and-no-io-library',
      severity: 'error',
      from: { path: CORE },
      to: { pathNot: `${CORE}|^node_modules/(@rdfjs/types|immutable|moo|nearley|@types/(moo|nearley))/` },
    },
    { name: 'everything-resolves', severity: 'error', from: {}, to: { couldNotResolve: true } },
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'types', 'default'],
      mainFields: ['main', 'types'],
    },
  },
};
