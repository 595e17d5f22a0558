"""--trace FILE.html, and --trace for check. web/test/view.test.js opens such files."""
import base64
import json
import re
import zlib
from html.parser import HTMLParser
from xml.etree import ElementTree

from support import ROOT, cases, contains, scratch, turnstile

LOST = ROOT / "examples/lost_update.c"
ODD_TEXT = b'''#include <xinu.h>
/* </script><!-- <script> "\xff" */
void f(void) { kprintf("</script>\\xff\\n"); }
void main(void) { resume(create(f, 4096, 30, "</script>\\"\\xff", 0)); }
'''


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.text = path.read_text(encoding="utf-8")
        self.tags, self.scripts = [], []
        self.feed(self.text)
        self.modules, self.recording = map(json.loads, self.scripts[:2])

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        assert not {"src", "href"} & dict(attributes).keys()

    def handle_data(self, data):
        if self.tags[-1:] == ["script"] and data.strip():
            self.scripts.append(data)


def test_the_file_holds_all_that_it_needs_and_text_stays_text():
    with scratch() as folder:
        (folder / "<b>.c").write_bytes(ODD_TEXT)
        result = turnstile("run", folder / "<b>.c", "--trace", folder / "t.html")
        page = Page(folder / "t.html")
        assert str(folder) not in page.text and str(ROOT) not in page.text
    assert page.tags.count("script") == 3 and "b" not in page.tags
    assert page.recording["sources"] == [
        {"path": "<b>.c", "text": ODD_TEXT.decode(errors="replace")}]
    assert zlib.decompress(base64.b64decode(page.recording["output"])) == result.stdout
    assert b'</script>"\xff\0' in zlib.decompress(base64.b64decode(page.recording["trace"]))
    modules = page.modules["imports"]
    code = "".join(base64.b64decode(address.partition(",")[2]).decode()
                   for address in modules.values())
    assert set(re.findall(r'(?m)^(?:import .*|\}) from "(.*)";', code)) == (
        modules.keys() - {"standalone.js"})


def checked(*words):
    """The story in the page, and the file of --json."""
    with scratch() as folder:
        turnstile("check", *words, "--json", folder / "verdict.json", "--trace", folder / "t.html",
                  "--trace", folder / "t.svg", status=1)
        assert "running" in [node.text for node in ElementTree.parse(folder / "t.svg").iter()]
        story = Page(folder / "t.html").recording["story"]
        verdict = json.loads((folder / "verdict.json").read_text())
    assert not {"rows", "values", "remark"} & verdict.keys()
    assert [{key: step[key] for key in verdict["steps"][0]} for step in story["steps"]] == (
        verdict["steps"])
    assert (story["marked_step"], story["token"]) == (verdict["marked_step"], verdict["token"])
    return story


def test_check_writes_the_counterexample_that_it_finds():
    story = checked(LOST)
    contains(story["remark"], '"second" gets in before')
    assert story["values"][0] == {"name": "count", "value": "5"}
    assert story["values"][-1]["value"] == "6"


@cases(("examples/pthread_philosophers.c",), ("examples/back_off.c", "--full"))
def slow_the_trace_does_not_change_a_story(words):
    checked(*words)


def slow_a_buffered_write_does_not_change_the_value_in_memory():
    story = checked("examples/peterson.c", "--memory", "tso")
    buffered = [index for index, step in enumerate(story["steps"]) if "buffer" in step["text"]]
    assert buffered and not [value for value in story["values"] if value.get("step") in buffered]


def test_check_says_when_there_is_no_counterexample():
    with scratch() as folder:
        result = turnstile("check", "examples/hello.c", "--trace", folder / "t.html")
        contains(result.err, "no trace was written", "no schedule that goes wrong")
        assert not list(folder.iterdir())
