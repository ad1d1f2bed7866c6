/**
 * Keeps a value up to date. The function returned asks for it again; `show` is called when it differs.
 * The server reports a change at every keystroke, so one question runs at a time and the rest fold into the next.
 */
export function live<T>(ask: () => Promise<T>, show: (value: T) => void, fail: (error: unknown) => void): () => void {
  let asking = false;
  let outdated = false;
  let shown: string | undefined;

  async function catchUp(): Promise<void> {
    asking = true;
    while (outdated) {
      outdated = false;
      try {
        const value = await ask();
        const json = JSON.stringify(value);
        if (json !== shown) show(value);
        shown = json;
      } catch (error) {
        fail(error);
      }
    }
    asking = false;
  }

  return () => {
    outdated = true;
    if (!asking) void catchUp();
  };
}
