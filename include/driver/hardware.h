/* The simple devices. Call with interrupts masked. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

enum uart_interrupt {
	UART_RECEIVED = 1,
	UART_SENT = 2
};

void uart_init(uint16 port);
void uart_set_interrupt(enum uart_interrupt cause, bool enabled);
bool uart_is_present(void);
bool uart_is_sending(void);
bool uart_is_interrupting(void);
bool uart_can_send(void);
bool uart_has_byte(void);

/* Both wait for the chip if they must. */
void uart_send(byte value);
byte uart_receive(void);

/* The text screen. It understands the few escape sequences that the shell writes. */
void vga_init(void);
void vga_put(char ch);

/* Passes on what a terminal would send for each key. */
void keyboard_init(void (*deliver)(byte ch));

/* Gives each process its own floating-point registers. */
void fpu_init(void);
void fpu_turn_on(void); /* at once, without waiting for the first use */

/* For the null process. */
void idle_until_interrupt(void);
