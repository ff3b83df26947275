"""Cuts Python 2 source into logical lines of tokens, nested by bracket, losing no character."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

_TOKEN = re.compile(
    r"""
    (?P<space>[ \t\f]+|\\\n|\#.*)
    |(?P<newline>\n)
    |(?P<string>(?i:[ubf]?r?|r[bf])(?:
        \"\"\"[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*\"\"\"|'''[^'\\]*(?:(?:\\[\s\S]|'(?!''))[^'\\]*)*'''
        |"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"|'[^'\\\n]*(?:\\[\s\S][^'\\\n]*)*'))
    |(?P<number>(?i:0[xob][\da-f_]+l?|(?:\d[\d_]*\.?\d*|\.\d+)(?:e[-+]?\d+)?[jl]?))
    |(?P<name>\w+)
    |(?P<operator><>|>>=?|<<=?|[-+*/%&|^<>=!]=|[\s\S])
    """,
    re.VERBOSE,
)
_CLOSERS = {"(": ")", "[": "]", "{": "}", "`": "`"}
_BEFORE_VALUES = set("print exec return yield raise assert in is not and or if elif else while".split())


@dataclass
class Token:
    kind: str
    text: str
    #: The white space and comments ahead of it.
    lead: str = ""
    #: For an opening bracket: what it holds, with the closing one last.
    inside: list[Token] = field(default_factory=list)
    #: Text that a rewrite puts after it.
    tail: str = ""

    def __str__(self) -> str:
        return self.lead + self.text + render(self.inside) + self.tail


def render(tokens: list[Token]) -> str:
    return "".join(map(str, tokens))


def logical_lines(source: str) -> Iterator[list[Token]]:
    """Each line ends with its newline token."""
    line: list[Token] = []
    open_brackets: list[Token] = []
    lead = ""
    for match in _TOKEN.finditer(source + "\n"):
        kind, text = match.lastgroup or "", match[0]
        if kind == "space" or (kind == "newline" and open_brackets):
            lead += text
            continue
        token, lead = Token(kind, text, lead), ""
        siblings = open_brackets[-1].inside if open_brackets else line
        closes = bool(open_brackets) and text == _CLOSERS[open_brackets[-1].text]
        if closes and (text != "`" or _ends_value(siblings)):
            open_brackets.pop()
            token.kind = "closer"
        elif text in _CLOSERS:
            open_brackets.append(token)
        siblings.append(token)
        if kind == "newline":
            yield line
            line = []
    if line:
        yield [*line, Token("newline", "\n", lead)]


def _ends_value(tokens: list[Token]) -> bool:
    if not tokens:
        return False
    last = tokens[-1]
    return bool(last.inside) or (last.kind != "operator" and last.text not in _BEFORE_VALUES)


def split_at(tokens: list[Token], separator: str) -> list[list[Token]]:
    """The runs between separators, but for those among a lambda's parameters."""
    runs: list[list[Token]] = [[]]
    lambdas = 0
    for token in tokens:
        if token.text == separator and not lambdas:
            runs.append([])
            continue
        lambdas += (token.text == "lambda") - (token.text == ":" and lambdas > 0)
        runs[-1].append(token)
    return runs
