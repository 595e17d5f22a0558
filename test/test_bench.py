"""The Promela models that `make bench` compares with are faithful to their programs."""
from bench.classics import NAMES, PROGRAMS, with_spin
from support import cases, header_field, require


@cases(*NAMES)
def slow_a_model_passes_and_finds_the_bug_of_its_twin(name):
    require("spin", "host-cc")
    twin = PROGRAMS / f"{name.partition('_')[0]}_wrong.c"
    assert with_spin(name).verdict == "ok"
    assert with_spin(name, "-DWRONG").verdict == header_field(twin, "verdict")
