// Separates the console's text from the kernel's messages to its host (include/driver/tty.h).

const ESCAPE = 0xff;
const WANT_INPUT = "R".charCodeAt(0);
const NEWLINE = 10;
const ERASE_LINE = "\r\x1b[K";
const COLUMNS = 80;
const KEPT_BYTES = 1 << 20;

export class SerialLine {
	/** Whether any process has read the console. */
	wantsInput = false;
	/** Whether all the input so far has been read. The sender clears it. */
	isWaiting = false;
	/** How the line began on which a process last waited for input. */
	askedAfter = "";
	lineStart = "";
	/** @type {number[]} text that has not been taken yet */
	fresh = [];
	/** @type {number[]} the latest text */
	kept = [];
	/** How many bytes came before those that are kept. */
	skipped = 0;
	isInMessage = false;

	/** @param {number} byte */
	receive = (byte) => {
		const isMessage = this.isInMessage;
		this.isInMessage = !isMessage && byte === ESCAPE;
		if (isMessage && byte === WANT_INPUT) {
			this.wantsInput = this.isWaiting = true;
			this.askedAfter = this.lineStart;
		}
		if (isMessage !== (byte === ESCAPE)) return;
		if (byte === NEWLINE) this.lineStart = "";
		else if (this.lineStart.length < COLUMNS) this.lineStart += String.fromCharCode(byte);
		if (this.lineStart.endsWith(ERASE_LINE)) this.lineStart = "";
		this.fresh.push(byte);
		if (this.kept.push(byte) > 2 * KEPT_BYTES) this.forget(KEPT_BYTES);
	};

	forget(count = this.kept.length) {
		this.kept = this.kept.slice(count);
		this.skipped += count;
	}

	take() {
		return Uint8Array.from(this.fresh.splice(0));
	}
}
