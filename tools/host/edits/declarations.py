"""Finds the names that a C file declares outside its functions, without compiling it."""
from __future__ import annotations

import re
from typing import Iterator, NamedTuple

from ..sources import COMMENT_OR_LITERAL

DIRECTIVE_OR_TOKEN = re.compile(r"^[ \t]*#(?:.*\\\n)*.*|\w+|->|\S", re.MULTILINE)
TAGS = ("struct", "union", "enum")
KEYWORDS = {*TAGS, "void", "char", "short", "int", "long", "float", "double", "signed", "unsigned",
            "const", "volatile", "__attribute__", "__asm__", "asm"}
AFTER_DECLARATOR = ("(", "[", ";", ",", "=", "__attribute__", "__asm__")
MACRO, TYPE, OBJECT = "macro", "type", "function, variable or enum constant"


class Name(NamedTuple):
    text: str
    start: int  # its place in the file
    declares: str | None  # MACRO, TYPE or OBJECT; None if the name is only used here
    is_member: bool  # of a struct or union, or else written inside one


def code_of(text: str) -> str:
    """Puts spaces in the place of comments and literals, so that the rest keeps its place."""
    return COMMENT_OR_LITERAL.sub(lambda match: re.sub(r"[^\n]", " ", match[0]), text)


def names_in_directive(directive: re.Match[str]) -> Iterator[Name]:
    words = list(re.finditer(r"(\.|->)?\s*(\w+)", directive[0]))
    for index, word in enumerate(words):
        if index > 0 and words[0][2] != "include":
            declares = MACRO if index == 1 and words[0][2] == "define" else None
            yield Name(word[2], directive.start() + word.start(2), declares, word[1] is not None)


def is_declarator(before: list[str], after: str, parentheses: int) -> bool:
    if parentheses == 1:
        return before == ["(", "*"]  # a pointer to a function
    return (parentheses == 0 and after in AFTER_DECLARATOR and before[1] not in TAGS
            and (before[1].isidentifier() or before[1] in ("*", ",", "}")))


def names_in(text: str) -> Iterator[Name]:
    matches = []
    for match in DIRECTIVE_OR_TOKEN.finditer(code_of(text)):
        if match[0].lstrip().startswith("#"):
            yield from names_in_directive(match)
        else:
            matches.append(match)
    tokens = [";", ";", *(match[0] for match in matches), ";"]
    braces: list[str] = []  # for each that is open, its word from TAGS, or else "code"
    parentheses = 0
    in_typedef = in_initializer = False
    for index, match in enumerate(matches):
        *before, token, after = tokens[index:index + 4]
        parentheses += (token == "(") - (token == ")")
        if token == "{":
            braces.append(next((word for word in before if word in TAGS), "code"))
        elif token == "}":
            del braces[-1:]
        elif not braces and parentheses == 0 and token in ("typedef", "=", ",", ";"):
            in_typedef = token == "typedef" or (in_typedef and token != ";")
            in_initializer = token == "="
        elif token.isidentifier() and token not in KEYWORDS:
            declares = None
            if before[1] in TAGS and after == "{" and "code" not in braces:
                declares = TYPE
            elif braces == ["enum"] and before[1] in ("{", ",") and parentheses == 0:
                declares = OBJECT
            elif not braces and not in_initializer and is_declarator(before, after, parentheses):
                declares = TYPE if in_typedef else OBJECT
            yield Name(token, match.start(), declares,
                       before[1] in (".", "->") or braces[-1:] in (["struct"], ["union"]))


def declared_in(text: str) -> dict[str, str]:
    """Maps each name to what it is. A type wins over a variable of the same name."""
    declared: dict[str, str] = {}
    for name in names_in(text):
        if name.declares is not None and declared.get(name.text, OBJECT) == OBJECT:
            declared[name.text] = name.declares
    return declared
