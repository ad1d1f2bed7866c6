/**
 * The one memoisation mechanism. A query records the inputs and queries that it reads. After an input changes, it runs
 * again only if one of those has a new value, and a result that `equals` the old one leaves its readers alone.
 */

type Key = string | number | boolean | undefined;

interface Cell {
  value: unknown;
  /** `value` is what the computation threw. */
  failed: boolean;
  reads: Cell[];
  changedAt: number;
  verifiedAt: number;
  /** The computation that last recorded this cell, to keep repeats out of `reads`. */
  readBy: number;
  /** Must run again, whatever it read. */
  stale: boolean;
  busy: boolean;
  readonly args: readonly Key[];
  readonly definition: Definition;
}

interface Definition {
  readonly compute: (db: Db, ...args: never[]) => unknown;
  readonly equals: (a: never, b: never) => boolean;
  readonly onCycle: (() => unknown) | undefined;
}

export interface QueryOptions<V> {
  /** When a new result counts as the old one. The default is identity. */
  readonly equals?: (a: V, b: V) => boolean;
  /** The answer for a query that asks for itself, as packages that depend on each other make it do. */
  readonly onCycle?: () => V;
}

export interface Query<A extends Key[], V> {
  (db: Db, ...args: A): V;
  /** For a query that reads the outside world: says that its answer may have changed. */
  invalidate(db: Db, matches: A | ((...args: A) => boolean)): void;
  /** The arguments that an answer is kept for. */
  known(db: Db): A[];
}

export interface Input<V> {
  (db: Db): V;
  set(db: Db, value: V): void;
}

const keyOf = (args: readonly Key[]): Key => (args.length === 1 ? args[0] : args.join("\0"));

/** Holds every memoised value of one analysis. */
export class Db {
  /** Rises with each change of an input. */
  revision = 0;
  /** Values set from outside, which `sweep` keeps. */
  readonly inputs = new Map<object, unknown>();
  private readonly tables = new Map<Definition, Map<Key, Cell>>();
  private reads: Cell[] | undefined;
  private run = 0;
  private runs = 0;

  table(definition: Definition): Map<Key, Cell> {
    let table = this.tables.get(definition);
    if (!table) this.tables.set(definition, (table = new Map<Key, Cell>()));
    return table;
  }

  get(definition: Definition, args: readonly Key[]): unknown {
    const table = this.table(definition);
    const key = keyOf(args);
    let cell = table.get(key);
    if (!cell) {
      cell = {
        value: undefined,
        failed: false,
        reads: [],
        changedAt: -1,
        verifiedAt: -1,
        readBy: 0,
        stale: true,
        busy: false,
        args,
        definition,
      };
      table.set(key, cell);
    }
    const cyclic = cell.busy;
    if (!cyclic && cell.verifiedAt !== this.revision) this.refresh(cell);
    if (this.reads && cell.readBy !== this.run) {
      cell.readBy = this.run;
      this.reads.push(cell);
    }
    if (cyclic) {
      if (definition.onCycle) return definition.onCycle();
      throw new Error(`a query depends on itself, with arguments ${args.join(", ")}`);
    }
    if (cell.failed) throw cell.value;
    return cell.value;
  }

  /** Forgets what nothing has asked for since the last change. Call it after asking for all that should stay. */
  sweep(): void {
    for (const table of this.tables.values()) {
      for (const [key, cell] of table) if (cell.verifiedAt !== this.revision) table.delete(key);
    }
  }

  private refresh(cell: Cell): void {
    cell.busy = true;
    try {
      if (cell.stale || this.readsChanged(cell)) this.recompute(cell);
      cell.verifiedAt = this.revision;
    } finally {
      cell.busy = false;
    }
  }

  private readsChanged(cell: Cell): boolean {
    for (const read of cell.reads) {
      if (read.busy) return true;
      if (read.verifiedAt !== this.revision) this.refresh(read);
      if (read.changedAt > cell.verifiedAt) return true;
    }
    return false;
  }

  private recompute(cell: Cell): void {
    const { reads, run } = this;
    const { compute, equals } = cell.definition;
    this.reads = cell.reads = [];
    this.run = ++this.runs;
    try {
      const value = compute(this, ...(cell.args as never[]));
      if (cell.changedAt < 0 || cell.failed || !equals(cell.value as never, value as never)) {
        cell.value = value;
        cell.changedAt = this.revision;
      }
      cell.failed = false;
    } catch (error) {
      cell.value = error;
      cell.failed = true;
      cell.changedAt = this.revision;
    }
    cell.stale = false;
    this.reads = reads;
    this.run = run;
  }
}

/** Memoises `compute` on its arguments and on everything that it reads through `db`. Results are never mutated. */
export function query<A extends Key[], V>(
  compute: (db: Db, ...args: A) => V,
  { equals = Object.is, onCycle }: QueryOptions<NoInfer<V>> = {},
): Query<A, V> {
  const definition = { compute, equals, onCycle } as unknown as Definition;
  const ask = (db: Db, ...args: A): V => db.get(definition, args) as V;
  const invalidate: Query<A, V>["invalidate"] = (db, matches) => {
    const table = db.table(definition);
    const cells =
      typeof matches === "function"
        ? [...table.values()].filter((cell) => matches(...(cell.args as A)))
        : [table.get(keyOf(matches))];
    for (const cell of cells) {
      if (!cell) continue;
      cell.stale = true;
      db.revision++;
    }
  };
  const known = (db: Db): A[] => [...db.table(definition).values()].map((cell) => cell.args as A);
  return Object.assign(ask, { invalidate, known });
}

/** A value that the host sets. */
export function input<V>(initial: V, options?: QueryOptions<V>): Input<V> {
  const current: Query<[], V> = query(
    (db) => (db.inputs.has(current) ? (db.inputs.get(current) as V) : initial),
    options,
  );
  const set = (db: Db, value: V): void => {
    db.inputs.set(current, value);
    current.invalidate(db, []);
  };
  return Object.assign((db: Db) => current(db), { set });
}
