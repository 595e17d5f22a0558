/* Two bits for each byte of the program's memory. They are part of the state. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

enum shade {
	USABLE,
	UNSET,	  /* it is new, and nothing has written to it */
	FORBIDDEN /* it is freed, or lies between two variables or blocks */
};

#define SHADES_PER_WORD 16
#define EACH_SHADE 0x55555555u /* times a shade, it is a word of that shade */

/* A token of the first version is for a program that was compiled without the checks of memory. */
extern bool has_shadow;

/* Every byte starts as usable, but for those in that range, which start as forbidden. */
void shadow_init(uint32 forbidden_start, uint32 forbidden_size);

enum shade shade_of(uint32 address);
uint32 shades_around(uint32 address); /* the word that has its shade */
void set_shade(uint32 start, uint32 size, enum shade shade);

/* How many bytes from start on, up to limit, have that shade, or lack it. */
uint32 length_with(enum shade shade, uint32 start, uint32 limit);
uint32 length_without(enum shade shade, uint32 start, uint32 limit);
