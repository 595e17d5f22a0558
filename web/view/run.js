// Divides the events of a run into steps, and puts them in words.
//
// A step ends only where the kernel has read its tables, so every picture is one that it has seen.
import { CLOCK, EVENT, KIND, REPORT, STATE, THREAD } from "./bytes.js";
import { placeIn } from "./places.js";

/** @import { Event, Report, Subject, Trace } from "./bytes.js" */
/** @import { Script } from "./recording.js" */
/** @import { Run } from "./types.js" */

const WOKEN = 0;
const REASONS = ["", "yields", "reaches the end of its quantum", "is preempted"];

/**
 * Printing a report can take longer than the whole run, and it is no process's work.
 * @param {Trace} trace
 */
function leaveOutReports(trace) {
	const { events, reports, lost } = trace;
	let spent = 0,
		next = 0;
	/** @param {number} count of events */
	const passReports = (count) => {
		for (; next < reports.length && reports[next].events - lost <= count; next++) {
			const { began, ended } = reports[next];
			reports[next].began -= spent;
			spent += Math.max(ended - began, 0);
		}
	};
	for (const [index, event] of events.entries()) {
		passReports(index);
		event.time -= spent;
	}
	passReports(Infinity);
	trace.end -= spent;
}

/**
 * Turns the readings of the time-stamp counter into milliseconds. The kernel sets that clock back
 * to leave out booting and waiting for the host, so a reading from such a stretch is moved back.
 * @param {Trace} trace
 * @param {boolean} inNanoseconds
 * @returns {number} The time at the end.
 */
function convertTimes({ events, reports, end, milliseconds }, inNanoseconds) {
	const ticksInMillisecond = inNanoseconds ? 1e6 : end / (milliseconds + 0.5);
	let later = end;
	for (const event of [...events].reverse()) {
		later = Math.min(event.time, later);
		event.time = later / ticksInMillisecond;
	}
	for (const report of reports) report.began /= ticksInMillisecond;
	return end / ticksInMillisecond;
}

/**
 * Whether the event is a part of the same kernel call as those before it.
 * @param {Event} event
 * @param {Event[]} group
 */
function continues(event, group) {
	const previous = group[group.length - 1];
	if (!event.isSettled) return true;
	if (event.running !== previous.running || event.site !== previous.site) return false;
	// kill gives back what its victim had, and semreset and semdelete release every waiter.
	if (group[0].kind === KIND.exit && event.kind !== KIND.exit) return true;
	if (group[0].event === EVENT.reset && event.event === EVENT.wake) return true;
	if (event.kind === KIND.block) return previous.event === EVENT.wait && previous.value < 0;
	if (event.kind === KIND.take) return event.subject !== event.running;
	return (
		event.event === EVENT.wake &&
		previous.event !== EVENT.wake &&
		previous.kind !== KIND.run &&
		event.isInHandler === previous.isInHandler
	);
}

/**
 * @param {Event} event
 * @param {(key: number) => string} name
 * @param {Subject[]} subjects
 */
function describeBlock({ subject, other, value: state, running, event }, name, subjects) {
	const who = name(subject);
	if (event === EVENT.create) return `${name(running)} creates ${who}.`;
	if (state === STATE.suspended) return `${who} is suspended.`;
	if (state === STATE.sleeping || subjects[other]?.kind === CLOCK) return `${who} goes to sleep.`;
	if (subjects[other]?.kind === THREAD) return `${who} waits for the ${name(other)}.`;
	if (state === STATE.receiving || state === STATE.receivingTimed) {
		return `${who} waits for a message.`;
	}
	return `${who} blocks ${subjects[other]?.type === "state" ? "in state" : "on"} ${name(other)}.`;
}

/**
 * @param {Event} event
 * @param {(key: number) => string} name
 * @param {Subject[]} subjects
 */
function describeCount({ subject, other, value, event, isInHandler }, name, subjects) {
	const count = `${value}`.replace("-", "\u2212");
	const call = event === EVENT.wait ? "wait" : event === EVENT.signal ? "signal" : "";
	if (!call) return `The count of ${name(other)} is set to ${count}.`;
	const who = isInHandler ? "An interrupt" : name(subject);
	if (subjects[other]?.type === "lock") {
		const deed = event === EVENT.wait ? "takes a unit of" : "posts";
		return `${who} ${deed} ${name(other)}: the count is ${count}.`;
	}
	return `${who} calls ${call}(${name(other)}): the count is ${count}.`;
}

/**
 * @param {Event} event
 * @param {Trace} trace
 */
function describe(event, { subjects, processors, reports }) {
	/** @param {number} key */
	const name = (key) => subjects[key]?.name ?? "the kernel";
	const who = name(event.subject),
		what = name(event.other);
	switch (event.kind) {
		case KIND.run:
			return `${who} runs${processors > 1 ? ` on processor ${event.cpu - 1}` : ""}.`;
		case KIND.ready:
			if (event.value !== WOKEN) {
				return subjects[event.subject]?.isNull ? "" : `${who} ${REASONS[event.value]}.`;
			}
			if (event.isInHandler) return `An interrupt makes ${who} ready.`;
			return `${name(event.running)} makes ${who} ready.`;
		case KIND.block:
			return describeBlock(event, name, subjects);
		case KIND.exit:
			return reports.some((r) => r.kind === REPORT.fault && r.subject === event.subject)
				? `${who} is killed.`
				: `${who} ends.`;
		case KIND.count:
			return describeCount(event, name, subjects);
		case KIND.take:
			return `${who} gets ${what}.`;
		case KIND.drop:
			return `${who} releases ${what}.`;
		default:
			return `${who} gets priority ${event.value}.`;
	}
}

/**
 * @param {Report} report A fault or a warning.
 * @param {Subject[]} subjects
 */
function describeFault({ what, subject, detail }, subjects) {
	const words = `${what}: ${subjects[subject]?.name ?? "a process"} ${detail}`.trimEnd();
	return `${words[0].toUpperCase()}${words.slice(1)}.`;
}

/**
 * @param {Report | undefined} report The one after which nothing happened.
 * @param {boolean} wasStopped
 */
function describeEnd(report, wasStopped) {
	switch (report?.kind) {
		case REPORT.fault:
			return "The run ends because of this fault.";
		case REPORT.deadlock:
			return "The run ends in a deadlock: no process can run again.";
		case REPORT.timeout:
			return wasStopped
				? "The run is stopped at your request."
				: "The run is stopped, because its time is up.";
		default:
			return "The run ends.";
	}
}

/** @param {Event[]} events */
function groupsOf(events) {
	/** @type {Event[][]} */
	const groups = [];
	for (const event of events) {
		if (groups.length === 0 || !continues(event, groups[groups.length - 1])) groups.push([]);
		groups[groups.length - 1].push(event);
	}
	return groups;
}

/**
 * @param {Trace} trace
 * @param {Run} run
 * @returns {Script}
 */
export function scriptOfRun(trace, run) {
	const { sources = [], inNanoseconds = false, outputSkipped = 0, wasStopped = false } = run;
	leaveOutReports(trace);
	const end = convertTimes(trace, inNanoseconds);
	const places = new Map(
		[...trace.sites].map(([address, site]) => [
			address,
			placeIn(sources, site.file, site.line, site.function),
		]),
	);
	/** @type {Script} */
	const script = { steps: [], moments: [], wakeups: [], variablesAt: () => [] };
	let events = 0;
	/** @param {number} key */
	const actorOf = (key) => (key < trace.subjects.length ? key : -1);
	const faults = trace.reports.filter(
		({ kind, events }) => [REPORT.fault, REPORT.warning].includes(kind) && events >= trace.lost,
	);
	/** A fault changes no table, so its step keeps the picture before it. @param {number} count */
	const addFaultsBefore = (count) => {
		while (faults.length > 0 && faults[0].events - trace.lost < count) {
			const [fault] = faults.splice(0, 1);
			const { moment, clock } = script.moments.at(-1) ?? trace.events[0] ?? lastMoment;
			script.moments.push({ moment, events, clock });
			script.steps.push({
				time: Math.min(fault.began, trace.events[events]?.time ?? end),
				sentences: [describeFault(fault, trace.subjects)],
				actor: actorOf(fault.subject),
				place: places.get(fault.site),
				isSwitch: false,
				printed: Math.max(fault.printed - outputSkipped, 0),
			});
		}
	};
	const lastMoment = { moment: trace.changes.length, clock: trace.milliseconds };
	for (const group of groupsOf(trace.events)) {
		addFaultsBefore(events + group.length);
		const last = group[group.length - 1],
			next = trace.events[(events += group.length)];
		const used = group.find(({ other }) => trace.subjects[other]?.type.match(/semaphore|lock/));
		for (const { event, other, subject, time } of group) {
			if (event !== EVENT.wake || other >= trace.subjects.length) continue;
			script.wakeups.push({ step: script.steps.length, time, waker: other, woken: subject });
		}
		script.moments.push({
			moment: next?.moment ?? trace.changes.length,
			events,
			clock: last.clock,
			waking: next?.event === EVENT.wake ? next.subject : undefined,
			timeOf: (key) => (group.findLast(({ subject }) => subject === key) ?? last).time,
			wakeTimeOf: (key) =>
				group.findLast((each) => each.subject === key && each.event === EVENT.wake)?.time,
		});
		script.steps.push({
			time: last.time,
			sentences: group.map((event) => describe(event, trace)).filter(Boolean),
			actor: actorOf(last.running),
			place: places.get(last.site),
			isSwitch: last.kind === KIND.run,
			printed: Math.max(last.printed - outputSkipped, 0),
			queue: used && `${used.other}`,
		});
	}
	addFaultsBefore(Infinity);
	const ending = trace.reports.findLast((report) => report.events - trace.lost === events);
	const place = ending && places.get(ending.site);
	script.moments.push({ ...lastMoment, events });
	script.steps.push({
		time: end,
		sentences: [describeEnd(ending, wasStopped)],
		actor: place ? actorOf(ending.subject) : -1,
		place,
		isSwitch: false,
		printed: Infinity,
	});
	return script;
}
