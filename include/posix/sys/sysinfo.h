/* The number of processors. */
#pragma once

int get_nprocs(void);
#define get_nprocs_conf() get_nprocs()
