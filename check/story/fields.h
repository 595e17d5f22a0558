/* The fields that make up the record (record.h). */
#pragma once

#include <check/options.h>

void send_field(const char *key, char type, const char *value, uint32 length);
void record_text(const char *key, const char *text);
void record_number(const char *key, uint32 number);
