// Writes little-endian binary data.

export class Writer {
	/** @type {number[]} */
	bytes = [];

	get length() {
		return this.bytes.length;
	}

	/** @param {...number} values */
	u8(...values) {
		return this.append(values);
	}

	/** @param {number} value */
	u16(value) {
		return this.u8(value, value >> 8);
	}

	/** @param {...number} values */
	u32(...values) {
		for (const value of values) this.u16(value).u16(value >> 16);
		return this;
	}

	/** Seven bits a byte, lowest first (LEB128). @param {number} value */
	signed(value) {
		for (; value < -64 || value > 63; value >>= 7) this.u8(value | 0x80);
		return this.u8(value & 0x7f);
	}

	/** With a NUL after it. @param {string} text */
	string(text) {
		return this.append(new TextEncoder().encode(text)).u8(0);
	}

	/** @param {Iterable<number>} bytes */
	append(bytes) {
		for (const byte of bytes) this.bytes.push(byte & 0xff);
		return this;
	}

	/** The other's length, then its bytes. @param {Writer} other */
	counted(other) {
		return this.u32(other.length).append(other.bytes);
	}

	/** @param {number} offset @param {number} value */
	patch(offset, value) {
		for (let i = 0; i < 4; i++) this.bytes[offset + i] = (value >> (8 * i)) & 0xff;
	}
}

/** @param {Uint8Array} bytes */
export function viewOf(bytes) {
	return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The text up to a NUL. @param {Uint8Array} bytes @param {number} offset */
export function stringAt(bytes, offset, limit = 1 << 20) {
	const rest = bytes.subarray(offset, offset + limit);
	const length = rest.indexOf(0);
	return new TextDecoder().decode(length < 0 ? rest : rest.subarray(0, length));
}

/** @param {number} value @param {number} alignment */
export function roundUp(value, alignment) {
	return Math.ceil(value / alignment) * alignment;
}
