import { isWithin, relativeTo } from '../../base/paths';
import type { Examination } from './examination';
import type { LoadedEntry } from './load';
import { promisedFiles } from '../consumer/manifest';
import type { Finding } from './types';

type Report = (where: string, severity: Finding['severity'], problem: string, remedy: string) => Finding;

const report: Report = (where, severity, problem, remedy) => ({
  kind: 'development-text',
  subject: where,
  severity,
  where,
  problem,
  remedy,
});

function builtFor({ plan, packed }: Examination, env: string): string[] {
  const jobs = plan?.jobs.filter((job) => job.env === env) ?? [];
  return jobs.flatMap((job) => job.entries.map(({ file }) => relativeTo(packed.folder, file)));
}

/** An entry that gives production a file made for development. */
function wrongBuild(examination: Examination, { entry, loads }: LoadedEntry): Finding[] {
  const { packageDir } = examination.consumer;
  const planned = builtFor(examination, 'development');
  const file = loads
    .filter(({ env }) => env === 'production')
    .flatMap(({ target, report: { required } }) => [
      target.file,
      ...required.filter((one) => isWithin(packageDir, one)).map((one) => relativeTo(packageDir, one)),
    ])
    .find((one) => (planned.includes(one) || /\.development\.[cm]?js$/.test(one)) && !one.startsWith('node_modules/'));
  if (!file || /dev/i.test(entry.subpath)) return [];
  const remedy = 'Point "main", or the "production" and "default" conditions, at a file that is right for production.';
  return [
    {
      ...report(entry.specifier, 'error', `loads the development build ${file} in production.`, remedy),
      subject: entry.subpath,
    },
  ];
}

async function leftMessages(examination: Examination, production: ReadonlySet<string>): Promise<Finding[]> {
  const { plan, project, code } = examination;
  if (!plan || production.size === 0) return [];
  const { developmentMessages } = await import('./development-messages');
  const texts = [...production].map((file) => [file, code.scan(file)?.strings.join('\0') ?? ''] as const);
  return developmentMessages(project.root, plan.sourceRoot, plan.outDir).flatMap(({ text, where }) => {
    const [file] = texts.find(([, strings]) => strings.includes(text)) ?? [];
    if (!file) return [];
    const remedy =
      'Call invariant and warning by those names, as statements of their own; put other text behind if (__DEV__).';
    const problem = `the development text ${JSON.stringify(text)} is left in ${file}.`;
    return [{ ...report(where, 'warning', problem, remedy), subject: where.replace(/:\d+:\d+$/, '') }];
  });
}

/** What belongs to development, and reaches production all the same. */
export async function checkDevelopmentText(
  examination: Examination,
  entries: readonly LoadedEntry[],
): Promise<Finding[]> {
  const { code, packed } = examination;
  const promised = promisedFiles(packed.manifest);
  const conditional = entries.flatMap(({ loads }) =>
    loads.flatMap(({ target }) => (target.via.includes('production') ? [target.file] : [])),
  );
  const production = code.reach([...builtFor(examination, 'production'), ...conditional]);
  const shipped = code.reach([
    ...promised.map(({ file }) => file),
    ...entries.flatMap(({ loads }) => loads.map(({ target }) => target.file)),
  ]);
  const withDev = [...shipped].find(
    (file) => code.scan(file)?.readsDev && !promised.some(({ place }) => place.includes('react-native')),
  );
  const withDevJsx = [...production].find((file) =>
    code.scan(file)?.imports.some(({ specifier }) => specifier.endsWith('/jsx-dev-runtime')),
  );
  return [
    ...entries.flatMap((entry) => wrongBuild(examination, entry)),
    ...(withDev
      ? [
          report(
            withDev,
            'error',
            'reads __DEV__, which consumers do not define.',
            'Build the file from a source, where __DEV__ is replaced.',
          ),
        ]
      : []),
    ...(withDevJsx
      ? [
          report(
            withDevJsx,
            'error',
            'imports jsx-dev-runtime, which is empty in production.',
            'Set "jsx": "react-jsx" in the tsconfig.',
          ),
        ]
      : []),
    ...(await leftMessages(examination, production)),
  ];
}
