# Completion of the turnstile command, for bash, and for zsh after bashcompinit.
# shellcheck shell=bash

_turnstile() {
	local word=${COMP_WORDS[COMP_CWORD]} choices
	COMPREPLY=()
	if ((COMP_CWORD == 1)); then
		choices="run check debug lab grade doctor --version --help"
	elif [[ ${COMP_WORDS[1]} == lab ]] && ((COMP_CWORD == 2)); then
		choices="list start pack"
	elif [[ ${COMP_WORDS[1]} == lab && $COMP_CWORD == 3 || ${COMP_WORDS[COMP_CWORD - 1]} == --lab ]]; then
		choices=$("$1" lab list 2>/dev/null | cut -d ' ' -f 1)
	elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --policy ]]; then
		choices="xinu fcfs rr sjf srtf priority priority-np aging mlq mlfq"
	elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --memory ]]; then
		choices="sc tso"
	elif [[ $word == -* ]]; then
		choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE '^  --[a-z-]+')
	else
		return # file names
	fi
	while read -r word; do
		COMPREPLY+=("$word")
	done < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _turnstile turnstile
