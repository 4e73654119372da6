// Compares each entry's declarations in dist/ with its report in api/. With --update, rewrites the reports.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const root = join(import.meta.dirname, '..');
const packageJsonFullPath = join(root, 'package.json');
const { exports } = JSON.parse(readFileSync(packageJsonFullPath, 'utf8'));
const update = process.argv.includes('--update');
mkdirSync(join(root, 'api'), { recursive: true });

for (const [entry, { types }] of Object.entries(exports)) {
  if (!types) continue;
  const quiet = { default: { logLevel: 'none' } };
  const configObject = {
    projectFolder: root,
    mainEntryPointFilePath: join(root, types),
    compiler: {
      overrideTsconfig: {
        compilerOptions: { target: 'ES2023', module: 'NodeNext', skipLibCheck: true, types: ['node'] },
        files: [join(root, types)],
      },
    },
    apiReport: {
      enabled: true,
      reportFileName: join('ponens', entry).replace('/', '-'),
      reportFolder: join(root, 'api'),
      reportTempFolder: join(root, 'temp'),
    },
    newlineKind: 'lf',
    messages: {
      extractorMessageReporting: quiet,
      tsdocMessageReporting: quiet,
      compilerMessageReporting: { default: { logLevel: 'error' } },
    },
  };
  const config = ExtractorConfig.prepare({ configObject, configObjectFullPath: undefined, packageJsonFullPath });
  if (Extractor.invoke(config, { localBuild: update }).succeeded) continue;
  console.error(
    `The API of ${entry} differs from its report. If that is meant, and breaks no one: npm run api -- --update`,
  );
  process.exitCode = 1;
}
