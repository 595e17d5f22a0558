#!/bin/sh
# Tells the sources that Turnstile ships from those that a student added or changed.
#   print      prints the manifest of this tree, which `make manifest` keeps in config/manifest
#   compare    prints added:PATH or changed:PATH for each file that differs from config/manifest.
#              A deleted file counts as changed.
#
# A line of the manifest is a path and its checksum. For a header, the names that it declares
# follow. For a file of the scheduler, the checksum of its code without comments follows.
set -eu
export LC_ALL=C

folders="boot config debug demo device include lib shell system"
# A new comment in these files must not count as a new scheduler.
scheduler="system/choose.c system/resched.S system/clock.c"

# Prints the checksum, size and path of each source under the given folders, but no hidden file.
checksums() {
	find -L "$@" -name '.*' -prune -o -type f -name '*.[chS]' -exec cksum {} + 2>/dev/null || true
}

checksum_of_code() {
	tr -d '\r' <"$1" | awk '
		{ text = text $0 "\n" }
		END {
			gsub("/[*]([^*]|[*]+[^*/])*[*]+/|//[^\n]*|[ \t\n]", "", text)
			print text
		}' | cksum | cut -d ' ' -f 1
}

# The checker is not part of what it checks, so "-" says that changes to it are not tracked.
print_manifest() {
	# shellcheck disable=SC2086 # a list of words
	checksums $folders check | while read -r sum _ path; do
		case $path in
		check/*) sum=- ;;
		system/resched.c | system/main.c) continue ;; # these are always a student's
		esac
		case " $scheduler " in *" $path "*) sum="$sum $(checksum_of_code "$path")" ;; esac
		echo "$path $sum"
	done | sort | PYTHONPATH=tools "${PYTHON:-python3}" -S -m host.edits.manifest
}

# Make cannot handle most punctuation in a file's name, so such a file gives the word "refused".
differences() {
	# shellcheck disable=SC2086 # a list of words
	checksums $folders check apps | awk '
		NR == FNR { sub(/\r$/, ""); shipped[$1] = $2; next }
		{ sum = $1; sub(/^[0-9]+ [0-9]+ /, ""); is_there[$0] = 1 }
		/[][\t !"#$%&\047()*,:;<=>?@\\^`{|}~]/ || !/[.][chS]$/ {
			print $0 ": the build cannot use this name; rename it with only letters, " \
				"digits, _ and -" | "cat >&2"
			print "refused"
			next
		}
		!($0 in shipped) { print "added:" $0; next }
		shipped[$0] != sum && shipped[$0] != "-" { print "changed:" $0 }
		END { for (path in shipped) if (!(path in is_there)) print "changed:" path }
	' config/manifest - | sort
}

has_same_code() {
	case " $scheduler " in
	*" $1 "*) [ -f "$1" ] && grep -q "^$1 [0-9]* $(checksum_of_code "$1")" config/manifest ;;
	*) false ;;
	esac
}

case ${1-} in
print) print_manifest ;;
compare)
	for difference in $(differences); do
		has_same_code "${difference#changed:}" || echo "$difference"
	done
	;;
*)
	echo "usage: sh config/manifest.sh print|compare" >&2
	exit 2
	;;
esac
