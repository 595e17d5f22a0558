"""lib/ on the host, under the address and undefined-behaviour sanitizers."""
from support import ROOT, TEST, execute, reported_results, scratch

CC = ["cc", "-g", "-O1", "-w", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def test_against_the_c_library():
    with scratch() as folder:
        execute([*CC, "-ffreestanding", f"-I{ROOT}/include", f"-I{ROOT}/config", "-c",
                 *ROOT.glob("lib/*.c")], cwd=folder)
        execute(["ld", "-r", *folder.glob("*.o"), "-o", "lib"], cwd=folder)
        symbols = execute(["nm", "-P", "-g", "--defined-only", "lib"], cwd=folder).out
        renames = [f"--redefine-sym={name}=our_{name}" for name, *_ in
                   map(str.split, symbols.splitlines())]
        execute(["objcopy", *renames, "lib", "lib.o"], cwd=folder)
        execute([*CC, "-fno-builtin", TEST / "lib/compare.c", "lib.o", "-o", "compare"], cwd=folder)
        return reported_results(execute([folder / "compare"], status=None,
                                        env={"ASAN_OPTIONS": "detect_leaks=0"}))
