// The view of the kernel. A page that uses it also links view.css. types.js has the shapes.
//
//   new View(parent, recording)   the whole view; it has goTo(step), focus() and destroy(). It
//                                 fills its parent's height, if the parent has one
//   new Board(parent)             only the queues; call show(snapshot) whenever they change
//   decodeRun(run)                a recording, from the bytes that the kernel has sent
//   filesOf(trace)                the names of the source files that those bytes refer to
//   await openRecording(saved)    a recording, from a file that record_examples.py has written
export { Board } from "./board.js";
export { decodeRun, filesOf, openRecording } from "./recording.js";
export { View } from "./view.js";
