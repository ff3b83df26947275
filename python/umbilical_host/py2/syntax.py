"""Rewrites Python 2's syntax as Python 3's. Every statement stays on its line."""

from __future__ import annotations

import re

from .tokens import Token, logical_lines, render, split_at

#: Starts the name of a parameter that was a tuple; the tuple's text follows, in hexadecimal.
TUPLE_PARAMETER = "_py2_tuple_"
_COMPOUND = set("if elif else for while try except finally with def class".split())
_NEW_KEYWORDS = {"async", "await", "nonlocal"}


def translate(source: str) -> str:
    has_print_statement = not re.search(r"(?m)^from\s+__future__\s+import\b[^#\"']*?print_function", source)
    lines = list(logical_lines(source))
    for line in lines:
        indent = re.match(r"[ \t\f]*", line[0].lead)
        if indent:
            line[0].lead = indent[0].rpartition("\f")[2].expandtabs(8) + line[0].lead[indent.end() :]
        body = line[:-1]
        _rewrite_expressions(body)
        if body and body[0].text in _COMPOUND:
            header = split_at(body, ":")[0]
            _rewrite_header(header)
            body = body[len(header) + 1 :]
        for statement in split_at(body, ";"):
            if statement:
                _rewrite_statement(statement, has_print_statement)
    return "".join(map(render, lines))


def _rewrite_expressions(tokens: list[Token]) -> None:
    for index, token in enumerate(tokens):
        if token.kind == "number":
            token.text = re.sub(r"^0+(?=[0-7]+$)", "0o", token.text.rstrip("lL"))
        elif token.kind == "string":
            token.text = _string(token.text)
        elif token.text == "<>":
            token.text = "!="
        elif token.text in _NEW_KEYWORDS:
            token.text += "_"
        elif token.text == "`":
            token.text = "))" if token.kind == "closer" else " repr(("
        elif token.text == "lambda":
            _name_tuple_parameters(split_at(tokens[index + 1 :], ":")[0])
        elif token.text == "[":
            _enclose_iterated_tuple(token.inside[:-1])
        _rewrite_expressions(token.inside)


def _string(literal: str) -> str:
    body = literal.lstrip("uUbBrRfF")
    prefix = literal[: -len(body)].lower()
    if not prefix.strip("b"):
        # Only unicode literals knew these escapes, so 'C:\users' was a path.
        body = re.sub(r"\\[\s\S]", lambda escape: "\\" + escape[0] if escape[0][1] in "uUN" else escape[0], body)
    return prefix.strip("ub") + body


def _enclose_iterated_tuple(tokens: list[Token]) -> None:
    """`[x for x in 1, 2]`"""
    words = [token.text for token in tokens]
    if "for" not in words or "in" not in words[words.index("for") :]:
        return
    start = words.index("in", words.index("for")) + 1
    end = next((index for index in range(start, len(words)) if words[index] in ("if", "for")), len(words))
    if "," in words[start:end]:
        tokens[start].lead += "("
        tokens[end - 1].tail += ")"


def _name_tuple_parameters(parameters: list[Token]) -> None:
    for parameter in split_at(parameters, ","):
        if parameter and parameter[0].text == "(":
            group = parameter[0]
            written = group.text + render(group.inside)
            group.text = f" {TUPLE_PARAMETER}{written.encode().hex()}" + " \\\n" * written.count("\n")
            group.inside = []


def _rewrite_header(header: list[Token]) -> None:
    if header[0].text == "def" and len(header) > 2:
        _name_tuple_parameters(header[2].inside[:-1])
    elif header[0].text == "except":
        for token in header:
            if token.text == "as":
                token.text = ","
        if len(split_at(header, ",")) == 2:
            header[0].tail = " _py2_.catch("
            header[-1].tail += ") as _py2_error"


def _rewrite_statement(statement: list[Token], has_print_statement: bool) -> None:
    first, last = statement[0], statement[-1]
    if first.text == "print" and has_print_statement:
        is_redirected = len(statement) > 1 and statement[1].text == ">>"
        first.text = f"_py2_.print_to({last.text != ','}, {'' if is_redirected else 'None, '}"
        if is_redirected:
            statement[1].text = ""
    elif first.text == "exec":
        first.text = "_py2_.exec_statement("
        for token in statement:
            if token.text == "in":
                token.text = ","
    elif first.text == "raise" and len(split_at(statement, ",")) > 1:
        first.tail = " _py2_.exception("
    else:
        _spare_booleans(statement)
        return
    last.tail += ")"


def _spare_booleans(statement: list[Token]) -> None:
    """Before Python 2.3, scripts defined True and False themselves."""
    for target in split_at(statement, "=")[:-1]:
        names = target[0].inside if len(target) == 1 and target[0].text == "(" else target
        for token in names:
            if token.text in ("True", "False"):
                token.text = f"_py2_{token.text}"
