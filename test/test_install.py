"""The packages, the installed command, and other compilers."""
import os
import re
import shutil

from support import (BUILD, ROOT, SETUP, TEST, cases, contains, execute, find, has,
                     reported_results, require, scratch, turnstile)

VERSION = (ROOT / "VERSION").read_text().strip()
HELLO = "ping 1\npong 1\nping 2\npong 2\n"
PREFIXES = [prefix for prefix in ("i686-elf-", "x86_64-elf-", "i686-linux-gnu-", "") if execute(
    [*SETUP, "compiler"], env={"CROSS": prefix}, status=None).returncode == 0]


def as_a_user(command):
    return ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", "env",
            "PATH=/usr/bin:/bin", "HOME=/nonexistent", *command] if os.getuid() == 0 else command


def slow_from_a_tarball_without_run_bits_to_a_read_only_prefix():
    require("gdb")
    with scratch() as top:
        top.chmod(0o755)
        source, prefix, work = top / "a folder", top / "stage/opt/t s", top / "work"
        source.mkdir()
        execute(["make", "dist"])
        execute(["tar", "-xzf", BUILD / f"turnstile-{VERSION}.tar.gz", "--strip-components=1"],
                cwd=source)
        execute(["find", ".", "-type", "f", "-exec", "chmod", "a-x", "{}", "+"], cwd=source)
        how = {"cwd": source, "env": {"BUILD": "build"}, "timeout": 600}
        assert execute(["sh", "tools/turnstile", "run", "examples/hello.c"], **how).out == HELLO
        contains(execute(["make", "run"], "echo one two\n", **how).out, "one two")
        contains(execute(["make", "debug"], "xinu ps\nquit\n", **how).out, "prnull")
        contains(execute(["make", "test", "ONLY=install:"], **how).out, " 0 failed")
        places = [f"DESTDIR={top}/stage", "PREFIX=/opt/t s"]
        execute(["make", "install", *places], **how)
        if shutil.which("dpkg-deb") and shutil.which("i686-linux-gnu-gcc"):
            execute(["make", "deb"], **how)
            package = source / f"build/turnstile_{VERSION}_all.deb"
            contains(execute(["dpkg-deb", "-f", package]).out,
                     "qemu-system-x86", "gcc-i686-linux-gnu")
            contains(execute(["dpkg-deb", "-c", package]).out,
                     "usr/bin/turnstile", "turnstile.1.gz")
        shutil.rmtree(source)
        execute(["chmod", "-R", "a-w", prefix])
        shutil.copytree(prefix / "share/doc/turnstile/examples", work)

        def installed(*words, **how):
            return execute(as_a_user([prefix / "bin/turnstile", *words]), cwd=work, **how).out

        assert installed("--version") == f"turnstile {VERSION}\n"
        assert installed("run", "hello.c") == installed("run", "hello.c", "--cpus", "2") == HELLO
        contains(installed("check", "lost_update.c", status=1), "verdict: assertion")
        contains(installed("debug", "hello.c", "--ex", "xinu ctxsw", "--ex", "quit"), "pushal")
        manual = prefix / "share/doc/turnstile"
        for page in [manual / "README.md", *manual.glob("docs/*.md")]:
            for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
                assert os.path.exists(os.path.normpath(page.parent / link)), (page, link)
        assert not list(prefix.rglob("solutions"))
        work.chmod(0o777)
        installed("lab", "start", "semaphores", "solved", "--solved", status=2)
        installed("lab", "start", "context-switch", "lab")
        contains(installed("grade", "lab", status=1, timeout=600), "not written yet", "score: 0/")
        execute(["chmod", "-R", "u+w", prefix, work])
        execute(["make", "uninstall", *places])
        assert not [path for path in prefix.rglob("*") if not path.is_dir()]


@cases(*[f"{prefix}gcc {level}" for prefix in PREFIXES for level in ("-O0", "-O2")])
def slow_builds_and_boots_with(case):
    prefix, level = case.split("gcc ")
    with scratch() as folder:
        env = {"BUILD": str(folder), "CROSS": prefix, "OPTIMIZE": level}

        def run(*words, status=0):
            return turnstile("run", "--seed", "0", *words, status=status, env=env)

        results = reported_results(run(TEST / "kernel/services.c"))
        assert not any(results.values()), results
        contains(run(TEST / "faults/overflow_in_kernel.c", status=1).out, "all 96 died cleanly")
        contains(run("--cmd", "demo convoy").out, "convoy formed")
        if level == "-O2":  # the checker's kernel has flags of its own
            out = turnstile("check", TEST / "check/bit_fields.c", status=1, env=env).out
            contains(out, "flags write", "verdict: assertion")


def test_doctor():
    out = turnstile("doctor").out
    find(r"^qemu .*qemu-system-i386\n +QEMU emulator version \d", out)
    assert ("Nothing is missing" in out) == all(map(has, ("gdb", "grub", "xorriso"))), out
    contains(turnstile("doctor", env={"CROSS": "nosuch-"}, status=1).out, "compiler  missing")


def test_a_version_managers_slow_python_is_passed_over():
    with scratch() as folder:
        shim = folder / "shims/python3"
        shim.parent.mkdir()
        shim.symlink_to(shutil.which("echo"))
        out = execute(["sh", ROOT / "tools/turnstile", "--version"],
                      env={"PATH": f"{shim.parent}:{os.environ['PATH']}"}).out
    is_fit = execute(["sh", "-c", '/usr/bin/python3 -c "import zoneinfo"'], status=None)  # 3.9
    assert (out == f"turnstile {VERSION}\n") == (is_fit.returncode == 0), out


def test_completion():
    script = 'source tools/completion.bash; COMP_WORDS=(turnstile "$@"); COMP_CWORD=$#; ' \
             'turnstile() { sh tools/turnstile "$@"; }; ' \
             '_turnstile turnstile; echo "${COMPREPLY[@]}"'
    for words, expected in ((["d"], "debug doctor"), (["check", "--an"], "--any-priority"),
                            (["lab", "start", "ph"], "philosophers")):
        assert execute(["bash", "-c", script, "bash", *words]).out == expected + "\n"
