/* A first-in, first-out buffer that processes share. The grader uses its own copy of this file. */
#pragma once

#define MOST_ITEMS 8

void buffer_init(int size);

/* Blocks while the buffer is full. */
void buffer_put(int item);

/* Blocks while the buffer is empty. */
int buffer_get(void);
