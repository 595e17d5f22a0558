"""--topology: what the kernel reads, and how it places processes."""
import re

from support import ROOT, cases, contains, find, run_text, shell, turnstile


def positions(out):
    return [tuple(map(int, found))
            for found in re.findall(r"node (\d), core (\d), thread (\d)", out)]


def require_read_back(nodes, cores, threads):
    out = shell("cpus", options=["--topology", f"{nodes}x{cores}x{threads}"])
    assert positions(out) == [(core // cores, core, thread) for core in range(nodes * cores)
                              for thread in range(threads)], out
    sizes = [int(size) for size in re.findall(r"(\d+) MiB", out)]
    assert len(sizes) == nodes and sum(sizes) == 128 and max(sizes) - min(sizes) <= 1, out


def test_the_kernel_reads_what_qemu_was_told():
    require_read_back(2, 2, 2)


@cases((3, 1, 2), (2, 3, 1), (1, 2, 3), (1, 1, 2))
def slow_counts_that_leave_gaps_among_the_apic_ids(shape):
    require_read_back(*shape)


def slow_plain_cpus_has_no_topology():
    out = shell("cpus", "demo topology", options=["--cpus", "2"])
    find(r"^processor 1: idle for \d+ ms\nplacement: common$", out)
    find(r"^result: not run.*--topology", out)


def slow_bad_topologies_are_refused():
    for words, cause in [(["2x2"], "NODESxCORESxTHREADS"), (["0x2x2"], "NODESxCORESxTHREADS"),
                         (["cores=2,cores=2"], "NODESxCORESxTHREADS"), (["3x3x1"], "has 9"),
                         (["nodes=2,threads=2", "--cpus", "1"], "has 4 processors, not 1"),
                         (["2x1x1", "--policy", "rr"], "drop --topology")]:
        contains(turnstile("run", "--topology", *words, status=2).err, cause)
    contains(turnstile("check", ROOT / "examples/hello.c", "--topology", "1x1x2", status=2).err,
             "one processor", "drop --topology")


SPREAD = """#include <topology.h>
void spin(void) { for (;;) ; }
int main(void) {
    set_placement(%s);
    set_topology_aware(%s);
    setaffinity(getpid(), 1);
    for (int round = 0; round < 24; round++) {
        pid32 pid = create(spin, 999, 10, "spin", 0);
        setaffinity(pid, ANY_CPU);
        for (volatile int n = 0; n < round * 3001; n++) ;
        resume(pid);
        while (proctab[pid].prstate != PR_CURR) ;
        kprintf("%%d", machine_topology()->cpus[cpu_of(pid)].core);
        kill(pid);
    }
    return 0;
}"""


@cases(("COMMON_LIST", 1), ("SEPARATE_LISTS", 1), ("COMMON_LIST", 0), ("SEPARATE_LISTS", 0))
def slow_an_idle_core_comes_before_a_sibling(case):
    cores = run_text(SPREAD % case, "--topology", "1x2x2", "--seed", "1").out.strip()
    assert len(cores) == 24 and (cores == "1" * 24) == case[1], cores


HOMING = """#include <topology.h>
void report(void) { for (;;) { receive(); kprintf("node %%d;", getcpu() / 2); } }
int main(void) {
    set_topology_aware(%s);
    setaffinity(getpid(), 1 << 0);
    pid32 pid = create(report, 4096, 10, "report", 0);
    uint32 allowed[] = { 1 << 3, 1 << 1, ANY_CPU };
    setaffinity(pid, allowed[0]);
    resume(pid);
    for (int i = 0; i < 3; i++) { setaffinity(pid, allowed[i]); send(pid, 0); sleepms(5); }
    return kill(pid) != OK;
}"""


@cases((1, "node 1;node 0;node 1;"), (0, "node 1;node 0;node 0;"))
def slow_a_process_goes_back_to_its_own_node(case):
    contains(run_text(HOMING % case[0], "--topology", "2x2x1", "--seed", "1").out, case[1])


def slow_the_demo_counts_fewer_bad_placements_when_aware():
    out = shell("cpus blind", "demo topology --ms 100", "cpus", "audit",
                options=["--topology", "2x1x2"])
    contains(out, "QEMU shows no difference in speed", "blind to the topology")
    blind, aware = ([int(part) / int(whole) for part, whole in re.findall(r"(\d+) of (\d+)", text)]
                    for text in find(r"^result: (.*); (.*)", out).groups())
    assert aware[0] < 0.1 and aware[1] < blind[1] / 2, out


def slow_random_calls_keep_the_tables_right():
    contains(shell("stress 4000", options=[ROOT / "test/stress/stress.c", "--topology", "2x1x2"]),
             "audits: ok")
