"""The tests that run inside the kernel, and the textbook's programs."""
from support import TEST, cases, reported_results, turnstile


@cases(*sorted(TEST.glob("kernel/*.c")))
def test_inside(path):
    result = turnstile("run", "--seed", "0", path, status=None)
    results = reported_results(result)
    assert result.returncode == 0, result.out[-3000:]
    return results


@cases(*sorted(TEST.glob("programs/*.c")))
def test_prints_what_the_original_did(path):
    assert turnstile("run", path).out == path.with_suffix(".out").read_text()
