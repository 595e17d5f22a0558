/* Options on the command line. They must come before the other words. */
#pragma once

int getopt(int argc, char *const argv[], const char *options);

char **__optarg_location(void);
int *__optind_location(void);
int *__opterr_location(void);
int *__optopt_location(void);

#define optarg (*__optarg_location())
#define optind (*__optind_location())
#define opterr (*__opterr_location())
#define optopt (*__optopt_location())
