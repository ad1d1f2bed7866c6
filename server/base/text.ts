/** Offsets count UTF-16 code units, in text that has no byte-order mark. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Location {
  readonly file: string;
  readonly span: Span;
}

export interface TextEdit {
  readonly span: Span;
  readonly text: string;
}

/** Edits to one file, with offsets into its current text. */
export interface FileEdit {
  readonly file: string;
  readonly edits: readonly TextEdit[];
  /** The file does not exist yet, and the edits apply to empty text. */
  readonly create?: boolean;
}

/** Both count from 0. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export const emptySpan = (offset: number): Span => ({ start: offset, end: offset });

/** Whether a cursor at `offset` touches `span`, at either edge too. */
export const touches = (span: Span, offset: number): boolean => span.start <= offset && offset <= span.end;

/** Applies edits that do not overlap. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let at = 0;
  for (const edit of edits.toSorted((a, b) => a.span.start - b.span.start || a.span.end - b.span.end)) {
    result += text.slice(at, edit.span.start) + edit.text;
    at = edit.span.end;
  }
  return result + text.slice(at);
}

/** The line end that new lines in this text should have. */
export const lineEnding = (text: string): string => (text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n");

/** The line around `offset`, without its line end. */
export function lineAround(text: string, offset: number): Span {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  const feed = text.indexOf("\n", offset);
  if (feed < 0) return { start, end: text.length };
  return { start, end: feed > start && text[feed - 1] === "\r" ? feed - 1 : feed };
}

/** The whole lines that `span` lies on, with the last one's line end. */
export function wholeLines(text: string, span: Span): Span {
  const feed = text.indexOf("\n", span.end);
  return { start: lineAround(text, span.start).start, end: feed < 0 ? text.length : feed + 1 };
}

/** Converts between offsets and positions. */
export class Lines {
  private readonly starts = [0];

  constructor(readonly text: string) {
    for (const match of text.matchAll(/\r\n?|\n/g)) this.starts.push(match.index + match[0].length);
  }

  position(offset: number): Position {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.startOf(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low, column: offset - this.startOf(low) };
  }

  offset({ line, column }: Position): number {
    return this.startOf(line) + Math.min(column, this.line(line).length);
  }

  /** A line's text, without its line end. */
  line(line: number): string {
    return this.text.slice(this.startOf(line), this.startOf(line + 1)).replace(/\r?\n$|\r$/, "");
  }

  private startOf(line: number): number {
    return this.starts[line] ?? this.text.length;
  }
}
