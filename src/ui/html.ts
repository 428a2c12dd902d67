/** Markup that is safe to send. Only `html` makes it from users' text. */
export class Html {
  constructor(readonly text: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.text;
  if (typeof content === "object") return content.map(markupOf).join("");
  if (content === undefined || content === false) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values become text, in an element or in a quoted attribute. `false` and `undefined` are left out. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.map((part, i) => part.replace(/\n\s*/g, "\n") + markupOf(values[i])).join(""));
}
