const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Text that stays text in HTML and SVG. XML allows no control characters, even escaped. */
export function escape(text: string): string {
  return text
    .replace(/[&<>"']/g, (character) => ENTITIES[character])
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
}

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An element. `children` are markup already. */
export function tag(name: string, attributes: Attributes = {}, ...children: readonly string[]): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined
      ? ""
      : ` ${key}="${typeof value === "number" ? Math.round(100 * value) / 100 : escape(value)}"`,
  );
  return `<${name}${written.join("")}>${children.join("")}</${name}>`;
}
