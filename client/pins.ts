import type { Memento } from "vscode";

/** From a file's URI to the URI of the project file that the user chose for it. */
export type Pins = Readonly<Record<string, string>>;

type Storage = Pick<Memento, "get" | "update">;

/**
 * Stored pins outlive the release that wrote them. A new format takes a new key beside this one, and falls back to
 * reading this one, so that neither an upgrade nor a downgrade loses them.
 */
const KEY = "pins.v1";

export function readPins(storage: Storage): Pins {
  const stored = storage.get<unknown>(KEY);
  if (typeof stored !== "object" || stored === null || Array.isArray(stored)) return {};
  return Object.fromEntries(
    Object.entries(stored).filter((pin): pin is [string, string] => typeof pin[1] === "string"),
  );
}

export async function storePin(storage: Storage, file: string, project: string | null): Promise<void> {
  const pins = { ...readPins(storage) };
  if (project === null) delete pins[file];
  else pins[file] = project;
  await storage.update(KEY, pins);
}
