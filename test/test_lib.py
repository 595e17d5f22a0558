"""lib/ against the host's C library and compiler."""
import re

from support import (BUILD, ROOT, TEST, Skipped, cases, contains, execute, reported_results,
                     require, run_text, scratch, target_tool, turnstile)

CC = ["cc", "-std=gnu11", "-g", "-O1", "-w", "-fsanitize=address,undefined",
      "-fno-sanitize-recover=all"]


def functions_of(sources):
    objects = [BUILD / "release" / f"{source.relative_to(ROOT)}.o" for source in sources]
    return re.findall(r"^(\w+) [TW] ", execute([target_tool("nm"), "-P", *objects]).out, re.M)


def test_against_the_c_library():
    require("host-cc")
    sources = [*ROOT.glob("lib/*.c"), ROOT / "lib/compiler/division.c"]
    renames = [f"-D{name}=our_{name}" for name in functions_of(sources)]
    with scratch() as folder:
        if execute([*CC, "-x", "c", "-"], "int main(void) {}", status=None, cwd=folder).returncode:
            raise Skipped("the host's compiler has no sanitizers")
        execute([*CC, "-ffreestanding", f"-I{ROOT}/include", f"-I{ROOT}/include/libc",
                 f"-I{ROOT}/config", *renames, "-c", *sources], cwd=folder)
        execute([*CC, "-fno-builtin", TEST / "lib/compare.c", *folder.glob("*.o"), "-o", "compare"],
                cwd=folder)
        return reported_results(execute([folder / "compare"], status=None,
                                        env={"ASAN_OPTIONS": "detect_leaks=0"}))


def test_the_compilers_helpers_agree_with_the_hosts():
    require("host-cc")
    with scratch() as folder:
        execute(["cc", "-w", TEST / "lib/helpers.c", "-o", folder / "helpers"])
        expected = execute([folder / "helpers"]).out.splitlines()
    ours = turnstile("run", TEST / "lib/helpers.c").out.splitlines()
    assert ours == expected, sorted(set(ours) ^ set(expected))
    assert {line.split()[0] for line in ours} == set(functions_of(ROOT.glob("lib/compiler/*.c")))


@cases("__addvsi3(0x7fffffff, 1)", "__mulvdi3(1LL << 32, 1LL << 31)")
def test_trapping_arithmetic_traps(call):
    text = f"int __addvsi3(int, int), __mulvdi3(long long, long long);\nint main() {{ {call}; }}"
    contains(run_text(text, status=1).out, "program.c:3")
