"""Names that programs bring from other editions of Xinu, and from parts that Turnstile lacks."""
from __future__ import annotations

import re

# For each edition, its names and what the second edition has in their place.
EDITIONS = {
    "the textbook's first edition": {
        "screate": "semcreate", "sdelete": "semdelete", "scount": "semcount", "sreset": "semreset",
        "pcreate": "ptcreate", "psend": "ptsend", "preceive": "ptrecv", "pdelete": "ptdelete",
        "preset": "ptreset", "pcount": "ptcount", "pinit": "ptinit", "recvtim": "recvtime",
        "sleep10": "sleepms", "sleep100": "sleepms", "sleep1000": "sleepms", "mkpool": "mkbufpool",
        "SYSCALL": "syscall", "PROCESS": "process", "LOCAL": "local", "STATWORD": "intmask",
        "Bool": "bool8", "pentry": "struct procent", "numproc": "prcount", "semaph": "semtab",
        "rdyhead": "readylist", "rdytail": "readylist", "clockq": "sleepq", "PRFREE": "PR_FREE",
        "PRCURR": "PR_CURR", "PRREADY": "PR_READY", "PRRECV": "PR_RECV", "PRSLEEP": "PR_SLEEP",
        "PRSUSP": "PR_SUSP", "PRWAIT": "PR_WAIT", "BADPID": "SYSERR"},
    "the textbook's Linksys edition": {
        "sched_cntl": "resched_cntl", "RESCHED_YES": "ready(pid), which always reschedules",
        "RESCHED_NO": "resched_cntl(DEFER_START) and ready(pid)"},
    "another edition, Embedded Xinu": {
        "thread": "process", "tid_typ": "pid32", "gettid": "getpid", "thrtab": "proctab",
        "thrent": "struct procent", "thrcurrent": "currpid", "thrcount": "prcount",
        "NTHREAD": "NPROC", "semaphore": "sid32", "semfree": "semdelete", "irqmask": "intmask",
        "message": "umsg32", "memget": "getmem", "memfree": "freemem", "stkget": "getstk",
        "stkfree": "freestk", "bfpalloc": "mkbufpool", "bufget": "getbuf", "buffree": "freebuf",
        "mailboxAlloc": "ptcreate", "mailboxSend": "ptsend", "mailboxReceive": "ptrecv",
        "mailboxFree": "ptdelete", "mailboxCount": "ptcount", "clkticks": "count1000"},
}
# These are also what a student may call a variable and forget to declare.
ORDINARY_WORDS = ("thread", "semaphore", "message", "preset", "pcount")

# The names of each missing part, and its headers.
MISSING_PARTS = {
    "the network, which Turnstile does not have": (
        r"(udp|tcp|icmp|ip|arp|eth|net|tftp|dhcp)_\w+|(UDP|TCP|ICMP|ARP|ETH|IP)_\w+|getlocalip|"
        r"dot2ip|dnslookup|NetData|ETHER0|netpacket|netin|ethertab|uid32|socket",
        "net ip udp tcp icmp arp dhcp dns tftp ether sys/socket"),
    "the file systems and disks, which Turnstile does not have": (
        r"[LR]FILESYS|[LR]FILE\d+|NAMESPACE|RDISK|RAM0|RAMDISK0|SDMC\d?|F_(MODE|CTL)_\w+|"
        r"(LF|RF|RD|RM|NM)_\w+|(lfs|lfl|rfs|rfl|rds)[a-zA-Z]+|Lf_data|mount|nammap|nametab|"
        r"[id]bid32|FILE|f(open|close|read|write|seek)",
        "file lfilesys rfilesys rdisksys ramdisk name fcntl"),
    "a board's own hardware, which Turnstile does not drive": (
        r"GPIO\w+|gpio\w+|SPI\d|spi_\w+|pci_\w+|find_pci_device", "gpio spi pci"),
    "virtual memory, which Turnstile does not have": (
        r"vcreate|vgetmem|vfreemem|xmmap|xmunmap|get_bs|srpolicy", "paging"),
    "the textbook's console driver; Turnstile has its own, which control() sets up": (
        r"ttytab|ttycblk|uart_csreg|ttyhandle_\w+|ttykickout|TY_[IO]M\w+|UART_\w+", "uart"),
    "the inside of the textbook's shell; here a function xsh_NAME becomes a command by itself": (
        r"cmdtab|cmdent|ncmd|lexan|addargs|SH_[A-Z_]+|SHELL_BAN\d|SHELL_[A-Z]+MSG", ""),
    "the textbook's pool of message nodes; here each port has its own slots": (
        r"ptfree|ptnode|ptnextid|_ptclear", ""),
    "the textbook's start-up, which Turnstile has done before the program begins": (
        r"sysinit|meminit|clkinit|bufinit|initevec|platinit|nulluser", ""),
}

# The same for a POSIX program.
MISSING_FROM_POSIX = {
    "Turnstile has threads but no child processes, so fork, exec, wait and pipe are not here": (
        r"v?fork|exec[lv]p?e?|wait(pid)?|W(IFEXITED|EXITSTATUS|NOHANG)|system|pipe|p(open|close)|"
        r"getppid|dup2?", "spawn wait"),
    "Turnstile has no child processes, so shared memory and message queues are not here": (
        r"mmap|munmap|(MAP|PROT|IPC)_\w+|shm\w+|sem(get|op|ctl)|msg(get|snd|rcv)|ftok|mq_\w+",
        "sys/msg mqueue"),
    "Turnstile has POSIX's threads, and not those of C11 or OpenMP; use <pthread.h>": (
        r"(thrd|mtx|cnd|omp)_\w+", "threads"),
    "Turnstile's C library does not have this; docs/posix.md lists what it has": (
        r"getrusage|rusage|RUSAGE_\w+|[gs]etrlimit|rlimit|aligned_alloc|(posix_)?memalign",
        "error setjmp locale alloca libgen termios features syscall wchar regex curses ncurses "
        "sys/queue sys/times sys/timeb sys/ioctl"),
    "Turnstile has no file system, so files are not here; use stdin, stdout and stderr": (
        r"f(re|d)?open|f?close|f(seek|tell|truncate)|rewind|remove|rename|open(dir)?|creat|lseek|"
        r"unlink|[fl]?stat|access|mk(dir|fifo)|DIR|dirent|SEEK_\w+|O_(TRUNC|APPEND)",
        "dirent sys/file"),
    "Turnstile has no signals, so they are not here; use a condition or pthread_cancel": (
        r"signal|sig[a-z]+(_t)?|sig_atomic_t|SIG\w+|kill|raise|alarm|pause|[gs]etitimer|itimerval|"
        r"pthread_(kill|sigmask)", ""),
    "Turnstile has no network, so sockets are not here": (
        r"socket|bind|listen|accept|connect|send(to)?|recv(from)?|sockaddr\w*|(AF|SOCK)_\w+",
        "sys/socket sys/un sys/select poll netdb netinet/in arpa/inet"),
    "Turnstile does not have this part of POSIX threads; docs/posix.md lists what it has": (
        r"pthread_\w+|PTHREAD_\w+|cpu_set_t|CPU_\w+|sched_\w+", ""),
}

FOREIGN_HEADERS = {
    "proc sem q mem sleep io": "that is the first edition's header: <xinu.h> replaces all of them",
    "thread mailbox platform": "that header is from another edition, Embedded Xinu: include "
                               "<xinu.h>, and use the second edition's calls",
    **{headers: f"it belongs to {part}" for part, (_, headers) in MISSING_PARTS.items()},
}
NEEDS_ITS_HEADER = {"assert": "assert is not defined; write #include <assert.h> at the top"}


def explain(name: str) -> str | None:
    for edition, names in EDITIONS.items():
        if name in names:
            verb = "is not declared, or is" if name in ORDINARY_WORDS else "is"
            return f"{name} {verb} from {edition}; the second edition has {names[name]}"
    return next((f"{name} belongs to {part}" for part, (names, _) in MISSING_PARTS.items()
                 if re.fullmatch(names, name)), NEEDS_ITS_HEADER.get(name))


def explain_for_posix(name: str) -> str | None:
    return next((f"{name}: {reason}" for reason, (names, _) in MISSING_FROM_POSIX.items()
                 if re.fullmatch(names, name)), NEEDS_ITS_HEADER.get(name))


def explain_header(header: str, is_posix: bool = False) -> str | None:
    reasons = ({headers: reason for reason, (_, headers) in MISSING_FROM_POSIX.items()}
               if is_posix else FOREIGN_HEADERS)
    return next((reason for names, reason in reasons.items()
                 if header.removesuffix(".h") in names.split()), None)
