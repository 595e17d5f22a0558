"""Where each value of a program can go.

A node is a value, a variable, a parameter or a result. An edge says that one node can be computed
from another. A use that is not understood leads to MATTERS, so a value that cannot reach that node
cannot change what the program does.
"""
from __future__ import annotations

import re
from collections import defaultdict
from typing import Iterable, Tuple

from .flow_code import CALL, Code, Unit, names_in, words_of

Node = Tuple[object, str]  # the function that it belongs to, or None, and a name

# Where values end.
MATTERS: Node = (None, "<matters>")
STORED: Node = (None, "<a global variable>")
NAMES_PROCESS: Node = (None, "<resume, ready or a comparison with SYSERR>")
# Where they begin, besides the results of the kernel's calls.
UNKNOWN: Node = (None, "<memory, or anything else that is not followed>")
NEGATIVE: Node = (None, "<a negative number>")

OPERAND = r'(?:[\w$.]+(?:\(D\))?|-?\d[\w.+-]*|"")'
VARIABLE = re.compile(r"(?!MEM\b)(D\.\d+|(?!\d)[\w$]+)((?:\.[\w$]+|\[[\w$.()]+\])*)")
BINARY = re.compile(rf"({OPERAND}) ([-+*/%&|^]|<<|>>|[<>]=?|[=!]=) ({OPERAND})")
UNARY = re.compile(rf"(\([\w *]+\) |[-~])({OPERAND})")
CHOICE = re.compile(rf"(?:MIN|MAX|ABS)_EXPR <{OPERAND}(?:, {OPERAND})?>")
PHI = re.compile(r"PHI <(.*)>")
TEST_FOR_SYSERR = re.compile(rf"if \(({OPERAND}) (?:[=!]= -1|< 0|>= 0|<= -1|> -1)\)")
CONVERSION = re.compile(r"%[-0#+ ]*(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hljztL]|)(.?)")
STANDARD_OUTPUT = re.compile(r"proctab\[[\w.]+\]\.prdesc\[[12]\]")
SLEEP = re.compile("sleep|sleepms|usleep")
CLOCK_VARIABLES = ("ctr1000", "clktime")
# POSIX's clocks, each with the place of the argument that it writes the time to.
POSIX_CLOCKS = {"time": 0, "clock": None, "clock_gettime": 1, "gettimeofday": 0, "timespec_get": 0}
SHARE_A_DATE = ("ctime", "asctime", "gmtime", "localtime")  # their results are static
TIMED_WAIT = re.compile(r"(pthread_(mutex|cond|rwlock)|sem)_timed\w+")
# Which argument is the device, if any, and which the format or the character.
PRINTS = {"kprintf": (None, 0), "printf": (None, 0), "fprintf": (0, 1)}
PUTS = {"kputc": (None, 0), "putchar": (None, 0), "putc": (0, 1), "fputc": (1, 0)}


def result_of(call: str) -> Node:
    """Of every call of one of the kernel's functions."""
    return None, f"{call}()"


def variable(name: str) -> Node:
    return None, name


def parameter_of(code: Code, name: str) -> Node:
    return code, f"<parameter {name}>"


def arguments_of(text: str) -> list[str]:
    """Commas inside brackets part nothing."""
    arguments, depth = [""], 0
    for character in text:
        depth += (character in "([<") - (character in ")]>" and depth > 0)
        if character == "," and depth == 0:
            arguments.append("")
        else:
            arguments[-1] += character
    return [argument.strip() for argument in arguments if argument.strip()]


def reach(edges: dict[Node, set[Node]], sources: Iterable[Node]) -> set[Node]:
    reached = set(sources)
    waiting = list(reached)
    while waiting:
        onwards = edges.get(waiting.pop(), set()) - reached
        reached |= onwards
        waiting += onwards
    return reached


class Graph:
    def __init__(self, units: list[Unit], only_main_starts: bool = False) -> None:
        self.edges: dict[Node, set[Node]] = defaultdict(set)
        self.computed: set[Node] = set()  # the others are copies
        self.sleeps: dict[Node, tuple[Unit, int]] = {}  # each length, and the line of its call
        self.priorities: set[str] = set()  # that create is given
        self.created: set[Code] = set()  # the functions that create is given by name
        self.seeds: list[str] = []
        self.functions = [code for unit in units for code in unit.functions.values()]
        self.exported = {code.name: code for code in self.functions
                         if code.name in code.unit.exported}
        exported = {name for unit in units for name in unit.exported}
        self.imports = {name for unit in units for name in unit.symbols | unit.in_initializers
                        if name not in unit.defined and name not in exported and name[0] != "*"}
        # The names that are used in a way that is not followed, as by taking an address.
        self.escaped = {variable(name) for unit in units for name in unit.in_initializers}
        self.may_redirect_output = self.finds_redirection()
        for code in self.reachable_from_main() if only_main_starts else self.functions:
            Reader(self, code).read()
        self.connect_the_rest()

    def reachable_from_main(self) -> list[Code]:
        """A course's header often has functions that the program never calls."""
        mentions: dict[Node, set[Node]] = defaultdict(set)
        for code in self.functions:
            mentions[variable(code.name)] |= {variable(name) for each in code.all
                                              for name in names_in(each.text)}
        reached = reach(mentions, [variable("main"), *self.escaped])
        return [code for code in self.functions if variable(code.name) in reached]

    def finds_redirection(self) -> bool:
        """Whether the standard output could be a pipe, which the program can read back."""
        return (any(re.search("pipe|shell|devtab", name) for name in self.imports)
                or variable("proctab") in self.escaped
                or any("proctab" in names_in(each.text) and not code.only_announces(each)
                       and not STANDARD_OUTPUT.fullmatch(each.sides()[1])
                       for code in self.functions for each in code.all))

    def connect_the_rest(self) -> None:
        for code in self.functions:
            if variable(code.name) in self.escaped or code.name == "main":
                self.edges[code, "<result>"].add(MATTERS)
                self.edges[UNKNOWN] |= {parameter_of(code, name) for name in code.parameters}
        for node in self.escaped:
            self.edges[node].add(MATTERS)
            if node[0] is None:
                self.edges[result_of(node[1])].add(MATTERS)
        if variable("srand") in self.escaped:
            self.edges[result_of("rand")].add(MATTERS)

    def reach(self, sources: Iterable[Node]) -> set[Node]:
        return reach(self.edges, sources)


class Reader:
    """Adds the statements of one function to the graph."""

    def __init__(self, graph: Graph, code: Code) -> None:
        self.graph, self.code = graph, code
        self.sleeps = code.find_calls(SLEEP) or {}

    def node(self, name: str) -> Node:
        code = self.code
        is_local = code.is_value(name) or name.startswith("D.") or (
            name in code.types and name not in code.statics and name not in code.unit.symbols)
        return (code, name) if is_local else variable(name)

    def flow(self, text: str, target: Node) -> None:
        """From everything that the text names."""
        for name in names_in(text):
            self.graph.edges[self.node(name)].add(target)
            if "&" in text or name in self.graph.imports or self.own_function(name) is not None:
                self.graph.escaped.add(self.node(name))
        if re.fullmatch(r"-.*|\d{10,}", text):
            self.graph.edges[NEGATIVE].add(target)

    def read(self) -> None:
        code = self.code
        for at, each in enumerate(code.all):
            for name, number in re.findall(r"([\w$]+)(_\d+)\(D\)", each.text):
                self.graph.edges[parameter_of(code, name)].add(self.node(name + number))
            target, source = each.sides()
            if code.only_announces(each) or source.startswith("{CLOBBER"):
                continue
            if (call := CALL.fullmatch(source)) is not None and call[1] not in ("if", "switch"):
                self.read_call(at, call[1], arguments_of(call[2]),
                               self.destination(target, each.text) if target else None)
            elif target and not each.text.startswith("__asm__"):
                self.read_assignment(self.destination(target.removeprefix("# "), each.text), source)
            elif each.text.startswith("return "):
                self.flow(each.text[len("return "):], (code, "<result>"))
            elif (test := TEST_FOR_SYSERR.fullmatch(each.text)) is not None:
                self.flow(test[1], NAMES_PROCESS)
            else:
                self.flow(each.text, MATTERS)

    def destination(self, target: str, statement: str) -> Node:
        if self.code.is_value(target):
            return self.node(target)
        reference = VARIABLE.fullmatch(target)
        node = self.node(reference[1] if reference else "")
        # A lost update is known by the values of a volatile variable.
        if reference is None or node[0] is None and (node[1] in self.graph.imports
                                                     or "={v}" in statement):
            self.flow(target, MATTERS)
            return MATTERS
        self.flow(reference[2], MATTERS)
        if node[0] is None:
            self.graph.edges[node].add(STORED)
        return node

    def read_assignment(self, target: Node, source: str) -> None:
        edges = self.graph.edges
        if self.code.is_value(source.replace("(D)", "")) or re.fullmatch(r"-?\d\S*", source):
            self.flow(source, target)
        elif (reference := VARIABLE.fullmatch(source)) is not None:
            self.read_variable(reference[1], target)
            self.flow(reference[2], MATTERS)
        elif (phi := PHI.fullmatch(source)) is not None:
            for operand in arguments_of(phi[1]):
                self.flow(operand.rpartition("(")[0], target)
        elif (binary := BINARY.fullmatch(source)) is not None:
            self.graph.computed.add(target)
            self.flow(binary[1], target)
            self.flow(binary[3], MATTERS if binary[2] in "/%" else target)
            if binary[2] in ("-", "<<") or (binary[2] == "/" and not binary[3][0].isdigit()):
                edges[NEGATIVE].add(target)
        elif (unary := UNARY.fullmatch(source)) is not None:
            self.graph.computed.add(target)
            self.flow(unary[2], target)
            if not re.fullmatch(r"\((unsigned int|int|u?int32|float|double)\) ", unary[1]):
                edges[NEGATIVE].add(target)
        elif CHOICE.fullmatch(source):
            self.graph.computed.add(target)
            for operand in arguments_of(source.partition("<")[2][:-1]):
                self.flow(operand, target)
        else:
            self.flow(source, MATTERS)
            edges[UNKNOWN].add(target)

    def read_variable(self, name: str, target: Node) -> None:
        if name in self.graph.imports and name in (*CLOCK_VARIABLES, "currpid"):
            self.graph.edges[variable(name)].add(target)
        else:
            self.flow(name, target)
            self.graph.edges[UNKNOWN].add(target)

    def own_function(self, name: str) -> Code | None:
        if self.node(name)[0] is not None:
            return None
        return self.code.unit.functions.get(name) or (
            None if name in self.code.unit.defined else self.graph.exported.get(name))

    def pass_arguments(self, arguments: list[str], callee: Code | None) -> None:
        if (callee is not None and callee.has_plain_parameters()
                and [self.words(each) for each in arguments] == [1] * len(callee.parameters)):
            for argument, name in zip(arguments, callee.parameters):
                self.flow(argument, parameter_of(callee, name))
            return
        for argument in arguments:
            self.flow(argument, MATTERS)
        if callee is not None:
            self.graph.edges[UNKNOWN] |= {parameter_of(callee, name) for name in callee.parameters}

    def words(self, argument: str) -> int | None:
        if argument[0] in '&"' or re.fullmatch(r"-?\d+B?", argument):
            return 1  # A constant of two words looks the same, but -Wall reports it in a format.
        return words_of(self.code.type_of(argument))

    def read_call(self, at: int, name: str, arguments: list[str], target: Node | None) -> None:
        callee = self.own_function(name)
        if callee is not None:
            self.pass_arguments(arguments, callee)
            if target is not None:
                self.graph.edges[callee, "<result>"].add(target)
            return
        if name in self.graph.imports and self.node(name)[0] is None:
            arguments = self.follow_kernel_call(at, name, arguments, target)
        else:
            self.graph.edges[self.node(name)].add(MATTERS)
        for argument in arguments:
            self.flow(argument, MATTERS)
        if target is not None:
            self.graph.edges[result_of(name)].add(target)
            if name not in ("rand", "getpid", "abs"):
                self.graph.edges[UNKNOWN].add(target)

    def follow_kernel_call(self, at: int, name: str, arguments: list[str],
                           target: Node | None) -> list[str]:
        """Returns the arguments that matter."""
        if name == "create" and len(arguments) >= 5:
            return self.follow_create(arguments)
        if name in PRINTS or name in PUTS:
            return arguments if target is not None else self.follow_output(at, name, arguments)
        if name in POSIX_CLOCKS or name in ("difftime", "rand_r") or TIMED_WAIT.fullmatch(name):
            return self.follow_posix_call(name, arguments, target)
        if len(arguments) != 1:
            return arguments
        if name == "ctime" and (moment := self.whole_variable(arguments[0])) is not None:
            self.graph.edges[moment] |= set(map(result_of, SHARE_A_DATE))
            return []
        if name == "srand":
            self.graph.seeds.append(arguments[0])
            self.flow(arguments[0], result_of("rand"))
        elif name in ("resume", "ready"):
            self.flow(arguments[0], NAMES_PROCESS)
        elif name == "abs" and target is not None:
            self.graph.computed.add(target)
            self.flow(arguments[0], target)
        elif at in self.sleeps and target is None:
            self.graph.sleeps[self.code, f"<sleep {at}>"] = self.code.unit, self.sleeps[at]
            self.flow(arguments[0], (self.code, f"<sleep {at}>"))
        elif name in ("gettime", "getutime"):
            place = self.node(arguments[0].removeprefix("&"))
            is_simple = arguments[0] == f"&{place[1]}" and place[0] is not None
            self.graph.edges[variable(name)].add(place if is_simple else MATTERS)
            return [] if is_simple else arguments
        else:
            return arguments
        return []

    def whole_variable(self, pointer: str) -> Node | None:
        """The variable of the program's whose address this is."""
        node = self.node(pointer.removeprefix("&"))
        return node if re.fullmatch(r"&[\w$]+", pointer) and node[1] not in self.graph.imports \
            else None

    def follow_posix_call(self, name: str, arguments: list[str], target: Node | None) -> list[str]:
        """A timed wait may end at any point, so its deadline does not matter."""
        if name == "difftime" and target is not None:
            for argument in arguments:
                self.flow(argument, target)
            return []
        place = POSIX_CLOCKS.get(name, len(arguments) - 1)
        if place is None or not 0 <= place < len(arguments) or arguments[place] == "0B":
            return arguments
        pointee = self.whole_variable(arguments[place])
        if name in POSIX_CLOCKS:
            self.graph.edges[variable(name)].add(pointee or MATTERS)
        if pointee is not None and name == "rand_r" and target is not None:
            self.graph.edges[pointee].add(target)
        return arguments if pointee is None else arguments[:place] + arguments[place + 1:]

    def follow_create(self, arguments: list[str]) -> list[str]:
        self.graph.priorities.add(arguments[2])
        callee = self.own_function(arguments[0])
        if callee is None or arguments[4] != str(len(arguments) - 5):
            return arguments
        self.graph.created.add(callee)
        self.pass_arguments(arguments[5:], callee)
        return arguments[1:5]

    def is_console(self, device: str | None) -> bool:
        values = self.code.statements.values
        source = values.get(values.get(device or "", "").rpartition(" ")[2], "")
        return device == "0" or (not self.graph.may_redirect_output and (
            device is None or values.get(device) in ("stdout", "stderr")
            or STANDARD_OUTPUT.fullmatch(source) is not None))

    def is_date(self, argument: str) -> bool:
        return (self.code.statements.values.get(argument, "").startswith("ctime (")
                and "ctime" in self.graph.imports)

    def follow_output(self, at: int, name: str, arguments: list[str]) -> list[str]:
        device, first = {**PRINTS, **PUTS}[name]
        if len(arguments) <= max(first, device or 0) or not (
                name[0] == "k" or self.is_console(None if device is None else arguments[device])):
            return arguments
        if name in PUTS:
            shown = [first]
        elif arguments[first] == '""':
            text = re.findall(r'"((?:\\.|[^"\\])*)"', self.code.texts_with_strings[at])[0]
            shown = [first + 1 + place for place in self.numbers_in(text, arguments[first + 1:])]
            shown += [place for place, argument in enumerate(arguments) if self.is_date(argument)]
        else:
            shown = []
        return [argument for place, argument in enumerate(arguments)
                if place not in shown or not re.fullmatch(OPERAND, argument)
                or not self.code.is_value(argument.replace("(D)", ""))]

    def numbers_in(self, form: str, arguments: list[str]) -> list[int]:
        """The places of the arguments that the format only prints as numbers or characters."""
        wanted: list[tuple[int, bool]] = []  # the words of each, and whether it is such
        for width, precision, size, letter in CONVERSION.findall(form):
            wanted += [(1, False)] * (width + precision).count("*")
            if letter != "%":
                if letter == "" or letter not in "diuoxXbcpsfFeEgG" or size == "L":
                    return []
                is_wide = letter in "fFeEgG" or (size in ("ll", "j") and letter not in "cps")
                wanted.append((1 + is_wide, letter != "s"))
        if all(is_number for _, is_number in wanted):
            return list(range(len(arguments)))
        if [words for words, _ in wanted] != [self.words(argument) for argument in arguments]:
            return []
        return [place for place, (_, is_number) in enumerate(wanted) if is_number]
