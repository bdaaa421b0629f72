import { CpckitError, type Place } from "@cpckit/core";

/** One statement of a netlist, with its continuation lines joined and its comments gone. */
export interface Card extends Place {
  readonly text: string;
  readonly line: number;
}

// `$` also starts PSpice's node names, such as $N_0001.
const COMMENT = /("[^"]*")|;.*|(?:^|\s)(?:\/\/|\$(?![NGD]_|\d)|#\s).*/gi;
const MAY_HOLD_COMMENT = /[;$#]|\/\//;

export function readCards(text: string, file: string | undefined, firstLine = 1): Card[] {
  const cards: { text: string; file?: string; line: number }[] = [];
  let line = firstLine - 1;
  let continues = false;
  for (const raw of text.split(text.includes("\r") ? /\r\n?|\n/ : "\n")) {
    line++;
    let content = raw.trim();
    if (content === "" || content[0] === "*" || content[0] === "#" || content[0] === "\x1a") continue;
    if (MAY_HOLD_COMMENT.test(content)) content = content.replace(COMMENT, "$1").trim();
    if (content === "") continue;
    const joins = continues || content[0] === "+";
    continues = content.endsWith("\\");
    if (continues) content = content.replace(/\\{1,2}$/, "");
    if (!joins) cards.push({ text: content, file, line });
    else if (cards.length > 0) cards[cards.length - 1].text += ` ${content.replace(/^\+/, "")}`;
    else if (line > firstLine)
      throw new CpckitError("This line continues nothing. Remove its +.", { file, line });
  }
  return cards;
}

/** The lower-case name of a card's directive, such as `.param`, or "" for an element. */
export function directiveOf(card: Card): string {
  return card.text[0] === "." ? (/^\.\w*/.exec(card.text)?.[0].toLowerCase() ?? "") : "";
}
