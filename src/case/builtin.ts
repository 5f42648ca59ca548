const files = import.meta.glob<string>('../../cases/*.yaml', { query: '?raw', import: 'default', eager: true });

export interface BuiltInCase {
  readonly name: string;
  /** The case file. */
  readonly text: string;
}

/** The files under cases/, by name. */
export function builtInCases(): BuiltInCase[] {
  return Object.entries(files).map(([path, text]) => ({ name: path.replace(/^.*\/|\.yaml$/g, ''), text }));
}
