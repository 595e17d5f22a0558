#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the autograder's image.
set -euo pipefail
cd "$(dirname "$0")/turnstile"

DEBIAN_FRONTEND=noninteractive sh tools/setup run </dev/null
for variant in release check; do
	make -rs -j2 -f config/build.mk VARIANT=$variant parts
done
