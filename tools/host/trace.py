"""Reads the kernel's trace (include/tools/trace.h), and writes it as Chrome Trace Event JSON."""
from __future__ import annotations

import json
import struct
from collections import Counter
from dataclasses import dataclass, field

HEADER, SUBJECT, RECORD = struct.Struct("<Q5I"), struct.Struct("<48sii"), struct.Struct("<Qi4H")
RUN, READY, BLOCK, EXIT, COUNT, TAKE, DROP = range(7)
NO_SUBJECT = 0xffff
PR_ON_WAITABLE = 0x7f00
BLOCKED_STATES = {3: "receiving", 4: "sleeping", 5: "suspended", 6: "waiting", 7: "receiving",
                  PR_ON_WAITABLE: "waiting"}
# Viewers add a slice's start and length in floating point, and drop the next slice if the sum
# passes its start. So each slice ends this many microseconds early.
GAP = 0.001
REASONS = ["woken", "yielded", "quantum ended", "preempted"]


@dataclass
class Slice:
    """Times are in microseconds."""
    state: str
    start: float
    end: float = 0
    notes: dict[str, str] = field(default_factory=dict)


@dataclass(eq=False)
class Lane:
    name: str
    pid: int
    slices: list[Slice] = field(default_factory=list)
    ended: bool = False
    exiting: bool = False

    def is_running(self) -> bool:
        return bool(self.slices) and not self.ended and self.slices[-1].state == "running"

    def change(self, time: float, state: str | None, notes: dict[str, str], reason: str) -> None:
        if self.slices and not self.ended:
            self.slices[-1].end = time
            if self.slices[-1].state == "running":
                self.slices[-1].notes["ended"] = reason
        self.ended = state is None
        if state is not None:
            self.slices.append(Slice(state, time, notes=notes))


def rising_times(readings: list[int], ticks_a_microsecond: float) -> list[float]:
    """In microseconds, each at least two nanoseconds after the one before.

    The kernel sets its clock back to leave out booting and waiting for the host. A reading from
    such a stretch is later than those that follow it, so it is moved back to them.
    """
    times = [round(1000 * reading / ticks_a_microsecond) for reading in readings]
    for index in reversed(range(len(times) - 1)):
        times[index] = min(times[index], times[index + 1] - 2)
    return [(time - min(times[0], 0)) / 1000 for time in times]


class Trace:
    def __init__(self, data: bytes, in_nanoseconds: bool) -> None:
        end, written, kept, subject_count, ran_out, milliseconds = HEADER.unpack_from(data)
        ticks_a_microsecond = 1000 if in_nanoseconds else end / (1000 * milliseconds + 500)
        records_at = HEADER.size + subject_count * SUBJECT.size
        self.names: list[str] = []
        self.lanes: dict[int, Lane] = {}
        self.wakeups: list[tuple[float, int, int]] = []  # time, waker, woken
        self.counts: list[tuple[float, str, int]] = []
        self.holds: list[tuple[int, Slice]] = []
        self.open_holds: dict[tuple[int, int], Slice] = {}
        self.on_processor: dict[int, Lane] = {}
        self.losses = []
        if written > kept:
            self.losses.append(f"the ring overflowed: the first {written - kept} events are lost")
        if ran_out:
            self.losses.append("the table of names overflowed: some processes are missing")

        for name, number, job in SUBJECT.iter_unpack(data[HEADER.size:records_at]):
            self.add_subject(name.partition(b"\0")[0].decode(errors="replace"), number, job)
        self.tell_namesakes_apart()
        records = list(RECORD.iter_unpack(data[records_at:records_at + kept * RECORD.size]))
        times = rising_times([record[0] for record in records] + [end], ticks_a_microsecond)
        self.start = times[0]
        for time, (_, value, kind, subject, other, cpu) in zip(times, records):
            if kind == RUN:
                self.vacate(cpu, time)
            if subject in self.lanes:
                self.add_record(time, kind, subject, other, value, cpu)
        for lane in self.lanes.values():
            lane.change(times[-1], None, {}, "exited" if lane.exiting else "the run ended")
        for hold in self.open_holds.values():
            hold.end = times[-1]

    def tell_namesakes_apart(self) -> None:
        """As in the kernel's reports: worker#3, and worker#3.2 if that pid is used again."""
        names = Counter(lane.name for lane in self.lanes.values())
        uses: Counter[str] = Counter()
        for subject, lane in self.lanes.items():
            if names[lane.name] > 1:
                label = f"{lane.name}#{lane.pid}"
                uses[label] += 1
                lane.name = label if uses[label] == 1 else f"{label}.{uses[label]}"
                self.names[subject] = lane.name

    def add_subject(self, name: str, number: int, job: int) -> None:
        if job >= 0:
            self.lanes[len(self.names)] = Lane(name, number)
        elif number >= 0:
            name = f"semaphore {number}" + (f" ({name})" if name else "")
        self.names.append(name)

    def occupy(self, cpu: int, time: float, lane: Lane) -> None:
        """Processors count from 1 here; 0 is the only one."""
        lane.change(time, "running", {"processor": str(cpu - 1)} if cpu > 0 else {}, "")
        self.on_processor[cpu] = lane

    def vacate(self, cpu: int, time: float) -> None:
        """Ends a turn that no record has ended: an exit, or the checker's own null process."""
        lane = self.on_processor.pop(cpu, None)
        if lane is None or not lane.is_running() or lane in self.on_processor.values():
            return
        if lane.exiting:
            lane.change(time, None, {}, "exited")
        else:
            lane.change(time, "ready", {"reason": "preempted"}, "preempted")

    def add_wakeup(self, time: float, waker: int, woken: int, cpu: int) -> None:
        """An arrow needs a slice to start from."""
        lane = self.lanes[waker]
        if not lane.slices and waker != woken and cpu not in self.on_processor:
            self.occupy(cpu, self.start, lane)  # it was running before the records began
        if lane.slices and not lane.ended:
            self.wakeups.append((time, waker, woken))

    def add_record(self, time: float, kind: int, subject: int, other: int, value: int,
                   cpu: int) -> None:
        lane = self.lanes[subject]
        other_name = self.names[other] if other != NO_SUBJECT else ""
        if kind == RUN:
            self.occupy(cpu, time, lane)
        elif kind == READY:
            notes = {"reason": REASONS[value]}
            if value == 0:
                notes["waker"] = other_name if other in self.lanes else "an interrupt"
            if other in self.lanes:
                self.add_wakeup(time, other, subject, cpu)
            lane.change(time, "ready", notes, REASONS[value])
        elif kind == BLOCK and value not in BLOCKED_STATES:
            lane.change(time, other_name or str(value), {}, "blocked")
        elif kind == BLOCK:
            lane.change(time, BLOCKED_STATES[value], {"for": other_name} if other_name else {},
                        "blocked")
        elif kind == EXIT and self.on_processor.get(cpu) is lane and lane.is_running():
            lane.exiting = True  # it runs on until the switch, and wakes its parent meanwhile
        elif kind == EXIT:
            lane.change(time, None, {}, "exited")
        elif kind == COUNT and other_name:
            self.counts.append((time, other_name, value))
        elif kind == TAKE:
            self.open_holds[subject, other] = Slice(other_name, time)
            self.holds.append((subject, self.open_holds[subject, other]))
        elif kind == DROP and (subject, other) in self.open_holds:
            self.open_holds.pop((subject, other)).end = time


def as_json(trace: Trace) -> str:
    events: list[dict[str, object]] = []

    def add(phase: str, name: str, lane: int, time: float, **more: object) -> None:
        events.append({"ph": phase, "name": name, "pid": 1, "tid": lane + 1, "ts": time, **more})

    add("M", "process_name", 0, 0, args={"name": "Turnstile"})
    for number, lane in trace.lanes.items():
        add("M", "thread_name", number, 0, args={"name": lane.name, "xinu_pid": lane.pid})
        for part in lane.slices:
            add("X", part.state, number, part.start, dur=round(part.end - part.start - GAP, 3),
                cat="state", args=part.notes)
    for time, name, count in trace.counts:
        add("C", name, 0, time, args={"count": count})
    for flow, (time, waker, woken) in enumerate(trace.wakeups, 1):
        add("s", "wake", waker, time, cat="wake", id=flow)
        add("f", "wake", woken, time, cat="wake", id=flow, bp="e")
    for span, (holder, hold) in enumerate(trace.holds, 1):
        add("b", hold.state, holder, hold.start, cat="lock", id=span,
            args={"holder": trace.lanes[holder].name})
        add("e", hold.state, holder, hold.end, cat="lock", id=span)
    for loss in trace.losses:
        add("i", loss, 0, 0, s="g")
    return json.dumps({"traceEvents": events, "displayTimeUnit": "ms"}) + "\n"
