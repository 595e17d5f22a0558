"""The image with no help from the turnstile command, and the set-up script."""
import os
import shutil
import socket
import threading

from support import (BUILD, PROMPT, ROOT, SETUP, TEST, Terminal, cases, contains, execute, find,
                     require, scratch, turnstile)

QEMU = ["qemu-system-i386", "-nodefaults", "-display", "none", "-nic", "none", "-no-reboot",
        "-serial", "stdio"]
building = threading.Lock()


def made(target):
    with building:
        execute(["make", "-j2", target])


@cases(16, 128, 3072)
def test_the_heap_comes_from_the_memory_map(mebibytes):
    made("all")
    with Terminal([*QEMU, "-icount", "shift=3", "-m", mebibytes,
                   "-kernel", BUILD / "xinu.elf"]) as terminal:
        free = int(find(r"(\d+) MiB free", terminal.expect(PROMPT))[1])
        assert mebibytes - 8 <= free < mebibytes
        contains(terminal.ask("demo prodcons semaphores"), "arrived once")
        terminal.type("exit\r")
        assert terminal.finish() == 0
        assert "cannot" not in terminal.unread, terminal.unread


@cases("486", "pentium", "qemu32,-cmov")
def test_an_old_processor_is_named(model):
    made("all")
    with Terminal([*QEMU, "-cpu", model, "-kernel", BUILD / "xinu.elf"]) as terminal:
        terminal.expect("lacks the i686 instructions")


def test_a_machine_that_cannot_power_off_says_so():
    made("all")
    with Terminal([*QEMU, "-machine", "acpi=off", "-kernel", BUILD / "xinu.elf"]) as terminal:
        terminal.expect(PROMPT)
        terminal.type("exit\r")
        terminal.expect("cannot turn this machine off")


def await_prompt(monitor):
    answer = b""
    while not answer.endswith(b"(qemu) "):
        answer += monitor.recv(4096)


def monitor_command(monitor, line):
    monitor.sendall(line.encode() + b"\n")
    await_prompt(monitor)


def test_the_disc_boots_with_screen_keyboard_and_names():
    require("grub", "xorriso")
    made("iso")
    with scratch() as folder, socket.socket(socket.AF_UNIX) as monitor:
        with Terminal([*QEMU, "-vga", "std", "-cdrom", BUILD / "xinu.iso", "-monitor",
                       f"unix:{folder}/monitor,server=on,wait=off"]) as terminal:
            terminal.expect(PROMPT)
            monitor.connect(f"{folder}/monitor")
            await_prompt(monitor)
            for key in "e c h o spc shift-a 2 left shift-1 ret".split():
                monitor_command(monitor, f"sendkey {key} 10")
            terminal.expect("\nA!2\n" + PROMPT)
            monitor_command(monitor, f'pmemsave 0xb8000 4000 "{folder}/screen"')
            terminal.ask("sleep 100 &")
            terminal.ask("sleep 0.01")
            contains(terminal.ask("deadlock"), "in sleep_for at time.c:")
            contains((folder / "screen").read_bytes()[::2].decode(), "xsh $ echo A!2 ")


def slow_protection_can_be_switched_off():
    with scratch() as folder:
        how = {"env": {"BUILD": str(folder), "CONFIG": "-DMEMORY_PROTECTION=0", "OPTIMIZE": "-O0"}}
        assert turnstile("run", TEST / "faults/null_write.c", **how).out == "bystander lives\n"


@cases(("apt-get", "apt-get install -y --no-install-recommends gcc-i686-linux-gnu qemu-system-x86"),
       ("dnf", "sudo dnf install -y gcc binutils qemu-system-x86"),
       ("pacman", "sudo pacman -S --needed --noconfirm gcc binutils qemu-system-x86"),
       ("brew", "brew install i686-elf-gcc qemu"))
def test_setup_prints_the_command_for(case):
    with scratch() as folder:
        for tool in ("grep", "sh"):
            (folder / tool).symlink_to(shutil.which(tool))
        for tool, script in ((case[0], "exit 1"), ("id", "echo 1000"),
                             ("make", ""), ("python3", "")):
            (folder / tool).write_text(f"#!/bin/sh\n{script}\n")
            (folder / tool).chmod(0o755)
        command = ["env", "-i", f"PATH={folder}", f"HOME={folder}", *SETUP, "run"]
        contains(execute(command, status=2).err, case[1])
        with Terminal(command) as terminal:
            terminal.expect("[Y/n]")
            terminal.type("n\r")
            assert terminal.finish() == 2


def test_the_tests_go_on_when_grub_cannot_be_had():
    with scratch() as folder:
        for tool in ("grep", "sh", "head", "sed"):
            (folder / tool).symlink_to(shutil.which(tool))
        for tool in "apt-get id make python3 qemu-system-i386 i686-elf-gcc gdb cc xorriso".split():
            script = {"apt-get": "exit 100", "id": "echo 0"}.get(tool, "")
            (folder / tool).write_text(f"#!/bin/sh\n{script}\n")
            (folder / tool).chmod(0o755)
        command = ["env", "-i", f"PATH={folder}", f"HOME={folder}", *SETUP]
        contains(execute([*command, "test"]).err, "missing: grub", "skipped")
        execute([*command, "has", "grub"], status=1)
        execute([*command, "iso"], status=2)


def test_a_changed_header_rebuilds_what_uses_it():
    made("all")
    plan = execute(["make", "-n", "-f", "config/build.mk", "-o", f"{os.path.relpath(BUILD, ROOT)}"
                    "/release/flags", "-W", "include/ports.h"]).out
    assert "system/ports.c" in plan and "system/x86/pic.c -o" not in plan
