"""Reads lab.ini, the description of a lab."""
from __future__ import annotations

import configparser
import re
import shlex
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from .. import Refusal
from ..sources import read_source
from . import LABS, PREPARED

FORMAT_VERSION = 1
DESCRIPTION = "lab.ini"
HANDOUT = "README.md"
SOURCE_SUFFIXES = (".c", ".h", ".S")
NAME = re.compile(r"[A-Za-z0-9][\w.-]{0,39}", re.ASCII)
LAB_KEYS = ("version", "name", "number", "title", "kind", "hours", "files", "forbidden",
            "allowed", "inconclusive", "cut", "remove", "withhold", "built_in")
TEST_KEYS = ("points", "about", "run", "check", "hidden")
# The options that a test may give, and whether each takes a value. None of them writes a file.
COMMON_OPTIONS = {"-D": True, "--timeout": True}
OPTIONS = {"run": {**COMMON_OPTIONS, "--seed": True, "--cpus": True, "--policy": True,
                   "--quantum": True, "--levels": True, "--lock-order": False},
           "check": {**COMMON_OPTIONS, "--any-priority": False, "--memory": True,
                     "--max-states": True}}


@dataclass
class Step:
    action: str  # run or check
    files: list[str]
    options: list[str]

    @property
    def defines(self) -> list[str]:
        return [value for option, value in zip(self.options, self.options[1:]) if option == "-D"]


@dataclass
class Test:
    name: str
    about: str
    points: int
    steps: list[Step]  # all must pass
    is_hidden: bool


@dataclass
class Lab:
    folder: Path
    name: str
    number: int
    title: str
    hours: str
    is_kernel: bool
    files: list[str]
    forbidden: list[str]
    allowed: list[str]  # patterns for what a program may import; if there are none, anything
    inconclusive_percent: int
    cut: dict[str, list[str]]  # for each file, the functions whose bodies are left to the student
    remove: dict[str, list[str]]
    withheld: list[tuple[str, str]]  # pages of the manual, each with the heading of a section
    tests: list[Test]

    @property
    def points(self) -> int:
        return sum(test.points for test in self.tests)

    @property
    def is_built_in(self) -> bool:
        return self.folder.parent == LABS.resolve()

    @property
    def is_in_kit(self) -> bool:
        return (self.folder.parent / PREPARED).exists()


def read_ini(path: Path) -> configparser.ConfigParser:
    parser = configparser.ConfigParser(interpolation=None, default_section="\n",
                                       inline_comment_prefixes=("#", ";"))
    if not path.is_file():
        raise Refusal(f"{path}: no such file")
    try:
        parser.read_string(read_source(path).decode(), str(path))
    except UnicodeError:
        raise Refusal(f"{path}: save it as UTF-8")
    except configparser.Error as error:
        raise Refusal(f"{path}: {' '.join(error.message.split())[:300]}")
    if not parser.has_section("lab"):
        raise Refusal(f"{path}: there is no [lab] section")
    version = parser["lab"].get("version", "")
    if re.fullmatch(r"[0-9]{1,9}", version) and int(version) > FORMAT_VERSION:
        raise Refusal(f"{path}: version {version} needs a later Turnstile")
    if version != str(FORMAT_VERSION):
        raise Refusal(f"{path}: [lab] needs the line: version = {FORMAT_VERSION} (with no quotes)")
    return parser


def is_inner_source(name: str) -> bool:
    path = PurePosixPath(name)
    return (path.suffix in SOURCE_SUFFIXES and not path.is_absolute() and name[0] != "-"
            and not any(part.startswith(".") for part in name.split("/")))


class Section:
    """Gives the values of one section, and says where a wrong one stands."""

    def __init__(self, path: Path, values: configparser.SectionProxy,
                 keys: tuple[str, ...]) -> None:
        self.path, self.values = path, values
        for key in values:
            if key not in keys:
                raise self.refusal(f"there is no key {key}; the keys are {', '.join(keys)}")

    def refusal(self, problem: str) -> Refusal:
        return Refusal(f"{self.path}, [{self.values.name}]: {problem}")

    def text(self, key: str, default: str | None = None) -> str:
        value = " ".join(self.values.get(key, "").split()) or default
        if value is None:
            raise self.refusal(f"{key} is missing")
        return value

    def number(self, key: str, most: int, default: str | None = None) -> int:
        value = self.text(key, default)
        if not re.fullmatch(r"[0-9]{1,9}", value) or int(value) > most:
            raise self.refusal(f"{key} must be a whole number from 0 to {most}, not {value}")
        return int(value)

    def choice(self, key: str, choices: tuple[str, ...], default: str | None = None) -> str:
        if self.text(key, default) not in choices:
            raise self.refusal(f"{key} must be {' or '.join(choices)}, not {self.text(key)}")
        return self.text(key, default)

    def source(self, name: str) -> str:
        if not is_inner_source(name):
            raise self.refusal(f"{name} is not the path of a .c, .h or .S file inside the folder")
        return name

    def lines(self, key: str) -> list[list[str]]:
        try:
            return [shlex.split(line) for line in self.values.get(key, "").splitlines() if line]
        except ValueError as error:
            raise self.refusal(f"{key}: {error}")

    def functions(self, key: str) -> dict[str, list[str]]:
        if any(len(words) < 2 for words in self.lines(key)):
            raise self.refusal(f"each line of {key} is a file, and then names of functions")
        found: dict[str, list[str]] = {}
        for file, *names in self.lines(key):
            found.setdefault(self.source(file), []).extend(names)
        return found


def read_step(section: Section, action: str, words: list[str], is_hidden: bool) -> Step:
    step = Step(action, [], [])
    folders = ("tests", "hidden") if is_hidden else ("tests",)
    while words:
        word = words.pop(0)
        if not word.startswith("-"):
            step.files.append(section.source(word))
            if word.split("/")[0] not in folders:
                raise section.refusal(f"{word} must be in tests/, or in hidden/ with hidden = yes")
            if not (section.path.parent / word).is_file():
                raise section.refusal(f"{word}: no such file in the lab")
        elif word.startswith("-D") and word != "-D":
            step.options += ["-D", word[2:]]
        elif word not in OPTIONS[action]:
            raise section.refusal(f"{action} takes {', '.join(OPTIONS[action])}, but not {word}")
        elif OPTIONS[action][word] and not words:
            raise section.refusal(f"{word} needs a value")
        else:
            step.options += [word, words.pop(0)] if OPTIONS[action][word] else [word]
    if not step.files:
        raise section.refusal(f"each line of {action} needs a test program")
    return step


def read_test(section: Section) -> Test:
    kind, _, name = section.values.name.partition(" ")
    if kind != "test" or not NAME.fullmatch(name):
        raise section.refusal("a section is [lab] or [test NAME], where NAME is one word")
    is_hidden = section.choice("hidden", ("yes", "no"), "no") == "yes"
    steps = [read_step(section, action, words, is_hidden)
             for action in OPTIONS for words in section.lines(action)]
    if not steps:
        raise section.refusal("a test needs run or check")
    return Test(name, section.text("about", ""), section.number("points", 10000), steps, is_hidden)


def read_lab(folder: Path) -> Lab:
    path = folder / DESCRIPTION
    parser = read_ini(path)
    head = Section(path, parser["lab"], LAB_KEYS)
    if "built_in" in head.values:
        raise Refusal(f"{folder} is a student's working folder, not the lab that it was made from")
    lab = Lab(folder.resolve(), head.text("name", folder.resolve().name),
              head.number("number", 999, "0"), head.text("title"), head.text("hours", ""),
              head.choice("kind", ("program", "kernel")) == "kernel",
              [head.source(name) for name in head.text("files").split()],
              head.text("forbidden", "").split(), head.text("allowed", "").split(),
              head.number("inconclusive", 100, "0"),
              head.functions("cut"), head.functions("remove"),
              [(words[0], " ".join(words[1:])) for words in head.lines("withhold") if words],
              [read_test(Section(path, parser[name], TEST_KEYS))
               for name in parser.sections() if name != "lab"])
    if not NAME.fullmatch(lab.name):
        raise head.refusal(f"{lab.name} cannot be a lab's name; add a line such as name = my-lab")
    if not lab.tests:
        raise head.refusal("the lab has no [test NAME] section")
    if (lab.cut or lab.remove) and not lab.is_kernel:
        raise head.refusal("cut and remove need kind = kernel")
    if lab.allowed and lab.is_kernel:
        raise head.refusal("allowed needs kind = program; a kernel lab can use forbidden")
    if any(name.split("/")[0] in ("tests", "hidden") for name in lab.files):
        raise head.refusal("files cannot name a test, or the student could replace it")
    return lab


def built_in_labs() -> list[Lab]:
    return sorted((read_lab(path.parent) for path in LABS.glob(f"*/{DESCRIPTION}")),
                  key=lambda lab: (lab.number, lab.name))


def built_in_lab(name: str) -> Lab | None:
    is_there = NAME.fullmatch(name) and (LABS / name / DESCRIPTION).is_file()
    return read_lab(LABS / name) if is_there else None


def find_lab(name: str) -> Lab:
    """A name means one of Turnstile's labs. Anything else is the path of a lab's folder."""
    lab = built_in_lab(name)
    if lab is None and not (Path(name) / DESCRIPTION).is_file():
        raise Refusal(f"there is no lab {name}: `turnstile lab list` has the names, and a lab of "
                      f"your own is a folder with a {DESCRIPTION}")
    return lab or read_lab(Path(name))
