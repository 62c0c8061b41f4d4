// One TypeScript for all the tests of a process, so that the libraries' declarations are read once.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** TYPESCRIPT is the folder of another version of the package. */
export const ts = createRequire(import.meta.url)(process.env.TYPESCRIPT ?? 'typescript');

const DEFAULTS = { strict: true, module: 'node16', target: 'es2022', types: ['node'] };
const registry = ts.createDocumentRegistry(true);

/** What an editor runs, on these files of a folder. `options` are written as in tsconfig.json. No file may change. */
export function editorOf(folder, files, options) {
  const settings = ts.convertCompilerOptionsFromJson({ ...DEFAULTS, ...options }, folder);
  if (settings.errors.length > 0) throw new Error(format(folder, settings.errors));
  const host = {
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => folder,
    getCompilationSettings: () => settings.options,
    getScriptFileNames: () => files.map((file) => join(folder, file)),
    getProjectVersion: () => '1',
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) =>
      ts.sys.fileExists(name) ? ts.ScriptSnapshot.fromString(readFileSync(name, 'utf8')) : undefined,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  };
  return ts.createLanguageService(host, registry);
}

/**
 * What `tsc` would print for an editor's files: '' if they compile. Of the declaration files, it checks the project's
 * own, this package's, and those of Express that it adds to, unless `skipLibCheck` is set.
 */
export function errorsOf(editor) {
  const program = editor.getProgram();
  const isOurs = (name) => !name.includes('/node_modules/') || /\/node_modules\/(@types\/|types-)?express/.test(name);
  const files = program.getSourceFiles().filter(({ fileName }) => isOurs(fileName));
  return format(program.getCurrentDirectory(), [
    ...program.getOptionsDiagnostics(),
    ...files.flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]),
    ...program.getGlobalDiagnostics(),
  ]);
}

function format(folder, diagnostics) {
  const host = { getCanonicalFileName: (name) => name, getCurrentDirectory: () => folder, getNewLine: () => '\n' };
  return ts.formatDiagnostics(diagnostics, host);
}
