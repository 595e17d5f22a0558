/* Sends the host one field at a time, each between two messages of the serial line. The console
 * doubles the byte that begins a message, so nothing that a program prints can pass for one.
 *
 * A field is its key, = for text or # for a number, the value, and a newline. A key with a dot
 * belongs to the latest item of a list, and the list's own name begins a new item. The other end
 * is tools/host/check_record.py.
 */
#include <check/story/fields.h>
#include <driver/tty.h>
#include <stdio.h>
#include <string.h>

void send_field(const char *key, char type, const char *value, uint32 length)
{
	if (!options.sends_record)
		return;
	tty_flush();
	tty_tell_host(HOST_FIELD_BEGINS);
	for (; *key != '\0'; key++)
		tty_put_uncaptured(*key);
	tty_put_uncaptured(type);
	for (uint32 i = 0; i < length; i++)
		tty_put_uncaptured(value[i]);
	tty_put_uncaptured('\n');
	tty_tell_host(HOST_FIELD_ENDS);
}

void record_text(const char *key, const char *text)
{
	send_field(key, '=', text, strlen(text));
}

void record_number(const char *key, uint32 number)
{
	char digits[12];

	send_field(key, '#', digits, snprintf(digits, sizeof digits, "%u", number));
}
