#!/bin/sh
# Builds FOLDER/tcc.wasm from Debian's source package of tcc, which stays in FOLDER/source.
#   web/tcc/make.sh FOLDER
# TCC_SOURCE names a copy of the archive, for a system that has no Debian mirror.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
archive=tcc_0.9.27+git20200814.62c30a4a.orig.tar.bz2
checksum=d63c113bcdd657f51c8ee197a0b0a24203603313e19a52b5f678d40ab7f5df35
release=bookworm

# The address of the mirror that this machine's own packages come from.
mirror() {
	# shellcheck disable=SC2016 # apt expands this
	apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p | grep .
}

private_apt() {
	apt-get -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=- \
		-o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD" -o Acquire::Retries=3 \
		-o "APT::Sandbox::User=$(id -un)" "$@"
}

# The machine's own source lists are not touched.
download() (
	if ! address=$({ mirror || { apt-get -qq update >&2 && mirror; }; } 2>/dev/null); then
		echo "There is no Debian mirror here. Get $archive from Debian 12's" >&2
		echo "source package of tcc, and give its path as TCC_SOURCE=." >&2
		exit 2
	fi
	mkdir -p "$folder/apt/lists/partial"
	cd "$folder/apt"
	echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $address" \
		"$release main" >sources.list
	private_apt --error-on=any update
	private_apt --download-only source tcc >/dev/null
	mv "$archive" ../tcc-source.tar.bz2
	rm -rf "$folder/apt"
)

compile() {
	clang --target=wasm32-wasi -Os -DONE_SOURCE=0 -I"$here" -I. "$@"
}

mkdir -p "$1"
folder=$(cd "$1" && pwd)
if [ -n "${TCC_SOURCE-}" ]; then
	cp "$TCC_SOURCE" "$folder/tcc-source.tar.bz2"
elif [ ! -e "$folder/tcc-source.tar.bz2" ]; then
	download
fi
cd "$folder"
if ! echo "$checksum  tcc-source.tar.bz2" | sha256sum --check --status; then
	rm tcc-source.tar.bz2
	echo "The source of tcc is not the pinned $archive." >&2
	exit 2
fi
rm -rf source
mkdir source
tar -xjf tcc-source.tar.bz2 -C source
cd source

compile -w -c tccgen.c -Dstore=hooked_store -Dgfunc_prolog=hooked_gfunc_prolog \
	-Dgfunc_call=hooked_gfunc_call -Dgen_vla_alloc=hooked_gen_vla_alloc \
	-Dtok_str_add_tok=hooked_tok_str_add_tok -Dgen_opi=hooked_gen_opi
compile -w -c libtcc.c tccpp.c tccelf.c tccasm.c i386-gen.c i386-link.c i386-asm.c
compile -Wall -Wextra -Wno-unused-parameter -Werror -c "$here/driver.c" "$here/hooks.c"
# With the stack first, running out of it traps instead of overwriting data.
compile -mexec-model=reactor -s -Wl,--stack-first,-z,stack-size=1048576 \
	-Wl,--max-memory=268435456 ./*.o -lc-printscan-long-double -o ../tcc.wasm
