// The browser uses this file too, so it imports nothing.

interface Prompt {
  readonly question: string;
  readonly start: number;
  readonly end: number;
  readonly isInString: boolean;
}

function findPrompts(command: string): Prompt[] {
  const prompts: Prompt[] = [];
  let quote: string | undefined;
  for (const match of command.matchAll(/\$'([^'\n]*)'|\\.|["']/g)) {
    const [token, question] = match;
    if (question !== undefined) {
      prompts.push({ question, start: match.index, end: match.index + token.length, isInString: !!quote });
    } else if (token === quote) {
      quote = undefined;
    } else if (token.length === 1) {
      quote ??= token;
    }
  }
  return prompts;
}

/** What the `$'…'` marks of a menu's or a button's command ask. */
export function questionsIn(command: string): string[] {
  return findPrompts(command).map(({ question }) => question);
}

/** Puts the answers in. Throws when one would end the value that it stands for and go on as code. */
export function withAnswers(command: string, answers: readonly string[]): string {
  let filled = "";
  let copied = 0;
  for (const [index, { question, start, end, isInString }] of findPrompts(command).entries()) {
    const answer = answers[index];
    if (answer === undefined) throw new RangeError(`"${question}" has no answer`);
    const isWholeCommand = command.trim().length === end - start;
    if (!isInString && !isWholeCommand && !isPlainValue(answer))
      throw new RangeError(`the answer to "${question}" must be a number, a name, a quoted text or a list of them`);
    filled += command.slice(copied, start) + (isInString ? escaped(answer) : answer.trim());
    copied = end;
  }
  return filled + command.slice(copied);
}

function escaped(text: string): string {
  return text
    .replace(/[\\"']/g, "\\$&")
    .replace(/\p{Cc}/gu, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** Values and arithmetic, with balanced brackets and no call. */
function isPlainValue(answer: string): boolean {
  const code = answer.replace(/"[^"\\\n]*"|'[^'\\\n]*'/g, "0");
  if (!/^[\w .,+\-*/%|&^~<>()[\]]+$/.test(code) || /[\w)\]] *\(/.test(code) || code.trim() === "") return false;
  let depth = 0;
  for (const [bracket] of code.matchAll(/[()[\]]/g)) {
    depth += "([".includes(bracket) ? 1 : -1;
    if (depth < 0) return false;
  }
  return depth === 0;
}
