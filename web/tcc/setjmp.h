/* WebAssembly has no setjmp. tcc jumps only after an error, and the page then drops the module. */
#pragma once

typedef int jmp_buf[1];
#define setjmp(place) 0
#define longjmp(place, value) __builtin_trap()
