/* One lock for readers and writers. The grader uses its own copy of this file. */
#pragma once

void access_init(void);

void begin_read(void);
void end_read(void);

void begin_write(void);
void end_write(void);
