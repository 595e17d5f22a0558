"""The core's functions can be replaced by the textbook's algorithms."""
import re
import shutil

from support import ROOT, TEST, cases, contains, execute, scratch

DEFINITION = r"^\w+ \*?({})\([^\n]*\)\n\{{\n.*?^\}}\n"
FLAGS = re.MULTILINE | re.DOTALL


def replace_functions(root, wanted):
    edits = (TEST / "edits/textbook_core.c").read_text()
    for edit in re.finditer(DEFINITION.format(wanted), edits, FLAGS):
        pattern = re.compile(DEFINITION.format(edit[1]), FLAGS)
        path, = [path for path in root.glob("system/*.c") if pattern.search(path.read_text())]
        path.write_text(pattern.sub(lambda ours: edit[0], path.read_text()))


@cases(r"\w+")
def slow_the_textbooks_functions_take_the_place_of_ours(wanted):
    with scratch() as folder:
        root = folder / "kernel"
        shutil.copytree(ROOT, root, ignore=shutil.ignore_patterns(".git", "build"))
        replace_functions(root, wanted)

        def run(*words, **how):
            result = execute([root / "tools/turnstile", "run", *words], cwd=root, **how)
            return result.out, result.err

        for source in sorted(TEST.glob("programs/*.c")):
            assert run(source)[0] == source.with_suffix(".out").read_text(), source
        report = "".join(run(TEST / "faults/stuck.c", "--trace", folder / "trace.json", status=3))
        contains(report, "deadlock", "stuck.c:12")
        contains((folder / "trace.json").read_text(), '"left"', '"waiting"')
