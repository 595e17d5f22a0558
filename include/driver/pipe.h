/* The pipe driver, for the device table. */
#pragma once

#include <device.h>

devcall pipe_init(struct dentry *device);
devcall pipe_close(struct dentry *device);
devcall pipe_read(struct dentry *device, char *buffer, int32 count);
devcall pipe_write(struct dentry *device, const char *buffer, int32 count);
devcall pipe_getc(struct dentry *device);
devcall pipe_putc(struct dentry *device, char ch);
