"""Kernels that a student has changed."""
from support import edited_kernel, execute


def test_manifest_tells_added_and_changed_files():
    edits = {"device/new/ticket.c": "int ticket;\n",
             "system/kill.c": ("#include", "int kills;\n#include"),
             "system/choose.c": ("#include", "/* Only a comment. */\r\n#include")}
    with edited_kernel(edits) as tree:
        found = execute(["sh", "config/manifest.sh", "compare"], cwd=tree).out.split()
    assert found == ["added:device/new/ticket.c", "changed:system/kill.c"], found
