// The shapes that the view takes and gives. index.js has the functions.

/**
 * @typedef {object} Process
 * @property {number} key Stays the same while the process lives; its `serial` will do.
 * @property {string} name
 * @property {number} pid
 * @property {number} [priority]
 * @property {string} [note] A word or two beside the name, such as "12 ms".
 * @property {boolean} [isNull] A null process, which is drawn faintly.
 */

/**
 * A semaphore, a lock, or any other place where processes wait.
 * @typedef {object} Queue
 * @property {string} key Stays the same while the queue exists, and differs from all others.
 * @property {string} name
 * @property {Process[]} processes The head of the queue comes first.
 * @property {string} [kind] Stands under the name: "semaphore 4", "mutex".
 * @property {number} [count]
 * @property {string[]} [holders] The names of the processes that hold a lock.
 * @property {boolean} [isUnordered] The kernel keeps no list of these processes.
 */

/**
 * The kernel's tables at one moment.
 * @typedef {object} Snapshot
 * @property {(Process | null)[]} running One for each processor.
 * @property {Process[]} ready
 * @property {Process[]} sleeping
 * @property {Queue[]} semaphores
 * @property {Queue[]} [locks] Mutexes, conditions and so on.
 * @property {Queue[]} [others] Suspended or receiving processes, and states that a student added.
 */

/**
 * @typedef {object} Source
 * @property {string} path The kernel knows only the part after the last slash.
 * @property {string} text
 */

/**
 * What a finished run leaves. The kernel sends `trace` to port 0xe9 as it halts, if its boot line
 * has `record=1 trace=1`.
 * @typedef {object} Run
 * @property {Uint8Array} trace
 * @property {string} [title]
 * @property {Source[]} [sources] Of two files with one name, the earlier is preferred.
 * @property {Uint8Array} [output] What the console has printed since boot.
 * @property {number} [outputSkipped] How many bytes are missing from the start of `output`.
 * @property {boolean} [inNanoseconds] Whether the time-stamp counter counts those.
 * @property {boolean} [wasStopped] Whether its timeout was really the user's request.
 * @property {import("./story.js").Story} [story] For a counterexample.
 */

/** @typedef {{source: Source | undefined, file: string, line: number}} Place */

/**
 * @typedef {object} Step
 * @property {number} time In milliseconds.
 * @property {string[]} sentences What happened.
 * @property {number} actor The key of the process that took the step, or -1.
 * @property {Place | undefined} place Where that process was.
 * @property {boolean} isSwitch Whether another process runs after it.
 * @property {number} printed How many bytes of the output had been printed.
 * @property {string} [queue] The key of the queue that it used.
 */

/** @typedef {"running" | "ready" | "waiting" | "sleeping" | "suspended"} Activity */

/**
 * A stretch of one activity. It lasts until the next one begins.
 * @typedef {{activity: Activity | null, step: number, time: number, processor: number}} Slice
 */

/** @typedef {{key: number, pid: number, name: string, slices: Slice[]}} Lane */
/** @typedef {{step: number, time: number, waker: number, woken: number}} Wakeup */
/** @typedef {"read" | "written" | "write is buffered" | ""} Use What a step does to a variable. */
/** @typedef {{name: string, value: string, use: Use, was?: string}} Variable */

/**
 * @typedef {object} Verdict
 * @property {string} word As `check` prints it: "deadlock", "race" and so on.
 * @property {string} explanation
 * @property {number} marked The step that went wrong.
 * @property {string} remark Why that step is marked.
 * @property {number | undefined} loopStart The first of the steps that repeat for ever.
 */

/**
 * @typedef {object} Recording
 * @property {string} title
 * @property {string[]} warnings
 * @property {Step[]} steps There is at least one.
 * @property {Lane[]} lanes
 * @property {Wakeup[]} wakeups
 * @property {number} processors
 * @property {(step: number) => Snapshot} snapshotAt The tables after that step.
 * @property {(step: number) => Variable[]} variablesAt
 * @property {Uint8Array} output
 * @property {Verdict} [verdict] Only a counterexample has one. Its steps take no time.
 */

export {};
