import { CaseError, InputError, type KeyPath } from '../errors.js';
import { LIMITS } from '../limits.js';
import { matchName, suggest } from '../names.js';
import { decodeText } from '../text.js';
import { builtInCases } from './builtin.js';
import { compileProblem, type Problem } from './problem.js';
import { checkStates } from './sample.js';
import type { Case, CaseInput } from './schema.js';
import { parseCaseText } from './text.js';
import { isRecord, tidyCase, validateCase } from './validate.js';

type DeepPartial<Value> = Value extends readonly unknown[] ? Value : Value extends object ? { [Key in keyof Value]?: DeepPartial<Value[Key]> | null } : Value;

/** Keys that replace the case's own. Maps merge, lists are replaced, and null removes a key. */
export type CaseOverrides = DeepPartial<CaseInput>;

/** Reads a file, or resolves to undefined if there is none. It refuses one of more than `limit` bytes. */
export type FileReader = (path: string, limit: number) => Promise<Uint8Array | undefined>;

type Locator = (error: CaseError) => CaseError;

const locators = new WeakMap<Case, Locator>();

function merge(base: unknown, change: unknown): unknown {
  if (!isRecord(change)) return change;
  const merged = new Map(Object.entries(isRecord(base) ? base : {}));
  // A change that has both `l` and `L` means two keys.
  const others = [...merged.keys()].filter((key) => !Object.hasOwn(change, key));
  for (const [spelling, value] of Object.entries(change)) {
    const key = merged.has(spelling) ? spelling : (matchName(spelling, others) ?? spelling);
    if (value === null) merged.delete(key);
    else merged.set(key, merge(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}

function isOverridden(overrides: unknown, [key, ...rest]: KeyPath): boolean {
  if (!isRecord(overrides)) return overrides !== undefined;
  const spelling = key === undefined ? undefined : matchName(String(key), Object.keys(overrides));
  return spelling !== undefined && isOverridden(overrides[spelling], rest);
}

function located<Result>(locate: Locator | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw locate && error instanceof CaseError && error.source === undefined ? locate(error) : error;
  }
}

function complete(data: unknown, name: string, overrides: CaseOverrides, locate?: Locator): Case {
  const problem = located(locate, () => {
    const compiled = compileProblem(validateCase(merge({ name, ...tidyCase(data) }, tidyCase(overrides))));
    checkStates(compiled);
    return compiled;
  });
  if (locate) locators.set(problem.case, locate);
  return problem.case;
}

/** Reads a case from YAML or JSON text. `source` is the file's name, for messages and as the case's default name. */
export function parseCase(text: string, overrides: CaseOverrides = {}, source = 'case'): Case {
  const parsed = parseCaseText(text, source);
  const locate: Locator = (error) => (isOverridden(overrides, error.path) ? error : new CaseError(error.path, error.reason, source, parsed.lineOf(error.path)));
  return complete(parsed.data, source.replace(/^.*[\\/]|\.(ya?ml|json|txt)$/gi, ''), overrides, locate);
}

export async function loadCaseWith(readFile: FileReader | undefined, source: string | CaseInput, overrides: CaseOverrides = {}): Promise<Case> {
  if (typeof source !== 'string') return complete(source, 'case', overrides);
  const cases = builtInCases();
  const names = cases.map(({ name }) => name);
  const builtIn = cases.find(({ name }) => name === matchName(source, names));
  if (builtIn) return parseCase(builtIn.text, overrides, builtIn.name);
  const bytes = await readFile?.(source, 2 * LIMITS.caseBytes);
  if (!bytes) throw new InputError(`There is no ${readFile ? 'file or ' : ''}built-in case "${source}"; ${suggest(source, names)}`);
  return parseCase(decodeText(bytes), overrides, source);
}

/** Compiles a case and works with it. Mistakes that only show then still name their file and line. */
export function withProblem<Result>(definition: Case, work: (problem: Problem) => Result): Result {
  return located(locators.get(definition), () => work(compileProblem(validateCase(definition))));
}
