"""The tests that run inside the kernel, and the textbook's programs."""
from support import COMMAND, TEST, Terminal, cases, program, reported_results, turnstile

READER = """void main(void) { char text[64]; kprintf("ready\\n");
    for (int32 count; (count = read(CONSOLE, text, sizeof text)) != EOF;)
        kprintf("<%.*s>", count, text);
    kprintf("<end>"); }
"""


@cases(*sorted(TEST.glob("kernel/*.c")))
def test_inside(path):
    result = turnstile("run", "--seed", "0", path, status=None)
    results = reported_results(result)
    assert result.returncode == 0, result.out[-3000:]
    return results


@cases(*sorted(TEST.glob("programs/*.c")))
def test_prints_what_the_original_did(path):
    assert turnstile("run", path).out == path.with_suffix(".out").read_text()


def test_typed_lines_are_edited_and_read_one_at_a_time():
    with program(READER) as path, Terminal([*COMMAND, "run", path]) as terminal:
        terminal.expect("ready\n")
        for keys, line in (("one\rtwo\r", "one\n"), ("", "two\n"), ("wrong\x15right\r", "right\n"),
                           ("\x7fab\u00e9\x7f\bc\r", "ac\n"), ("part\x04\x04", "part"),
                           ("\x04", "end")):
            terminal.type(keys)
            terminal.expect("<")
            assert terminal.expect(">") == line
        assert terminal.finish() == 0
