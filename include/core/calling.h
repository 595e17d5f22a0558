/* Hints that keep calls on the hot paths short. None changes what the code means. */
#pragma once

/* Arguments travel in registers, not on the stack. */
#define IN_REGISTERS __attribute__((regparm(3)))

/* For the rarer branch of a short function, which would otherwise pay for it on every call. */
#define OUT_OF_LINE IN_REGISTERS __attribute__((noinline))

/* A function that keeps every register can be called without the caller setting any aside. */
#define KEEPS_REGISTERS __attribute__((no_caller_saved_registers))
#define CALL_KEEPING_REGISTERS(function) __asm__ volatile("call " #function : : : "memory", "cc")
