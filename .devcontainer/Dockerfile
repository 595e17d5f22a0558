FROM debian:bookworm
RUN apt-get update && apt-get install -y --no-install-recommends \
        ca-certificates clangd gcc-i686-linux-gnu gdb-multiarch git make procps python3 \
        qemu-system-x86 \
    && ln -s /usr/bin/gdb-multiarch /usr/local/bin/gdb
