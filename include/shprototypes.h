/* The textbook's shell commands, as functions that a program can call.
 * One name stands on each line, so that a program can have its own (tools/host/optional_names.py).
 */
#pragma once

#include <kernel.h>

shellcmd xsh_cat(int32 nargs, char *args[]);
shellcmd xsh_clear(int32 nargs, char *args[]);
shellcmd xsh_date(int32 nargs, char *args[]);
shellcmd xsh_devdump(int32 nargs, char *args[]);
shellcmd xsh_echo(int32 nargs, char *args[]);
shellcmd xsh_exit(int32 nargs, char *args[]);
shellcmd xsh_help(int32 nargs, char *args[]);
shellcmd xsh_kill(int32 nargs, char *args[]);
shellcmd xsh_memdump(int32 nargs, char *args[]);
shellcmd xsh_memstat(int32 nargs, char *args[]);
shellcmd xsh_ps(int32 nargs, char *args[]);
shellcmd xsh_sleep(int32 nargs, char *args[]);
shellcmd xsh_uptime(int32 nargs, char *args[]);
