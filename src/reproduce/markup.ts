export class Markup {
  constructor(readonly text: string) {}
}

type Content = string | number | null | Markup | Content[];

function spell(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(spell).join("");
  return String(content ?? "").replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** A template tag that escapes all that is put into it, so that text can never become markup. */
export function html(pieces: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(pieces.map((piece, index) => piece + spell(contents[index] ?? "")).join(""));
}
