/* The PS/2 keyboard, with a US layout. The controller delivers scan code set 1. */
#include <ctype.h>
#include <driver/hardware.h>
#include <interrupts.h>
#include <x86/cpu.h>
#include <x86/machine.h>

#define DATA_PORT 0x60
#define STATUS_PORT 0x64
#define HAS_DATA 0x01
#define NO_CONTROLLER 0xff
#define RELEASED 0x80

enum {
	KEY_CONTROL = 0x1d,
	KEY_LEFT_SHIFT = 0x2a,
	KEY_RIGHT_SHIFT = 0x36,
	KEY_CAPS_LOCK = 0x3a,
	KEY_LIMIT = 0x54
};

static const char unshifted[KEY_LIMIT] =
	"\0\0331234567890-=\b\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0*\0 ";
static const char shifted[KEY_LIMIT] =
	"\0\033!@#$%^&*()_+\b\tQWERTYUIOP{}\r\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0*\0 ";
static const char *const sequences[KEY_LIMIT] = {
	[0x47] = "\033[H", [0x48] = "\033[A", [0x4b] = "\033[D",  [0x4d] = "\033[C",
	[0x4f] = "\033[F", [0x50] = "\033[B", [0x53] = "\033[3~",
};

static void (*deliver_byte)(byte ch);
static bool held[KEY_LIMIT], caps_lock;

static void press(byte key)
{
	char ch = (held[KEY_LEFT_SHIFT] || held[KEY_RIGHT_SHIFT] ? shifted : unshifted)[key];

	caps_lock ^= key == KEY_CAPS_LOCK;
	if (isalpha(ch) && held[KEY_CONTROL])
		ch &= 0x1f;
	else if (isalpha(ch) && caps_lock)
		ch ^= 'a' ^ 'A';
	if (ch != '\0')
		deliver_byte(ch);
	for (const char *next = sequences[key]; next != NULL && *next != '\0'; next++)
		deliver_byte(*next);
}

static void keyboard_handler(void)
{
	while (inb(STATUS_PORT) & HAS_DATA) {
		byte code = inb(DATA_PORT), key = code & ~RELEASED;

		/* This also skips the 0xe0 before the arrows, which share the keypad's codes. */
		if (key >= KEY_LIMIT)
			continue;
		held[key] = !(code & RELEASED);
		if (held[key])
			press(key);
	}
}

void keyboard_init(void (*deliver)(byte ch))
{
	if (inb(STATUS_PORT) == NO_CONTROLLER)
		return;
	deliver_byte = deliver;
	irq_attach_builtin(IRQ_KEYBOARD, keyboard_handler);
	keyboard_handler(); /* a byte left unread would hold back all later interrupts */
}
