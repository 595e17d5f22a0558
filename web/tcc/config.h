/* Configures tcc as a cross compiler that runs in WebAssembly. tcc.h includes this first. */
#pragma once

#define TCC_VERSION "0.9.27"
#define TCC_TARGET_I386
#define CONFIG_TCC_STATIC
#define CONFIG_TCCDIR ""

/* There are no files. driver.c asks the page for what tcc reads. */
#define open page_open
#define read page_read
#define close page_close
#define unlink page_unlink
#define fdopen page_fdopen
#define getcwd page_getcwd
char *page_getcwd(char *buffer, unsigned long size);
