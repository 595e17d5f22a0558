#!/bin/sh
# Tells the sources that Turnstile ships from those that a student added or changed.
#   print      prints the manifest of this tree, which `make manifest` keeps in config/manifest
#   compare    prints added:PATH or changed:PATH for each file that differs from config/manifest
set -eu
export LC_ALL=C

# Prints the sources and headers under the given folders. Editors' hidden files are left out.
sources() {
	find "$@" -name '.*' -prune -o -name '*.[chS]' -print 2>/dev/null || true
}

# Prints a file without its comments and spacing.
code_of() {
	tr -d '\r' < "$1" | awk '
		{ text = text $0 "\n" }
		END {
			gsub("/[*]([^*]|[*]+[^*/])*[*]+/|//[^\n]*|[ \t\n]", "", text)
			print text
		}'
}

# Each line is a path and its checksum, or a path and "-" if changes to the file are not tracked.
print_manifest() {
	{
		sources check debug shell demo boot apps config/*.h | sed 's/$/ -/'
		sources system device lib include config/*.c |
			grep -vxE 'system/(choose\.c|resched\.S|clock\.c)' | tr '\n' '\0' |
			xargs -0 cksum | sed 's/^\([0-9]*\) [0-9]* \(.*\)/\2 \1/'
		# A new comment in these files must not count as a new scheduler.
		for file in system/choose.c system/resched.S system/clock.c; do
			[ ! -f $file ] || echo "$file $(code_of $file | cksum | cut -d ' ' -f 1)"
		done
	} | sort
}

case ${1-} in
print) print_manifest ;;
compare)
	print_manifest | awk '
		{ sub(/\r$/, ""); sum = $NF; sub(/ [^ ]*$/, "") }
		NR == FNR { shipped[$0] = sum; next }
		!($0 in shipped) { print "added:" $0; next }
		shipped[$0] != sum { print "changed:" $0 }' config/manifest -
	;;
*)
	echo "usage: sh config/manifest.sh print|compare" >&2
	exit 2
	;;
esac
