"""The completion for bash. It needs neither the bash-completion package nor a bash newer than 3.2."""

from shlex import quote

from tools.reference.definitions import NOTICE, CommandHelp, ProgramHelp

_COMPLETE = """\
_pmviz() {
    local current=${COMP_WORDS[COMP_CWORD]} command='' flags='' words='' paths='' count=0 back word
    ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
    _pmviz_command "$command"

    # Is this word a value of the nearest flag? bash makes a word of the = in --flag=value.
    local at=$COMP_CWORD offered=$words takes_paths=$paths
    [[ $current == = ]] && current=''
    for ((back = 1; --at > 1; back++)); do
        word=${COMP_WORDS[at]}
        if [[ $word == = && ${COMP_WORDS[at - 1]} == --* ]]; then
            back=$((back - 1))
        elif [[ $word == -?* ]]; then
            words='' paths=''
            _pmviz_flag "$command $word" "$back"
            break
        fi
    done
    if ((back > count)); then
        words=$offered paths=$takes_paths
        [[ $current == -* ]] && words=$flags paths=''
    fi

    # With no reply, readline completes a path and quotes it.
    [[ $paths ]] || compopt +o default 2>/dev/null
    local IFS=$' \\t\\n'
    COMPREPLY=($(compgen -W "$words" -- "$current"))
    return 0
}

complete -o default -F _pmviz pmviz
"""


def script(program: ProgramHelp) -> str:
    names = " ".join(command.name for command in program.commands)
    lines = [
        f"# {NOTICE}",
        "",
        "# Sets the flags of command $1, and the words and paths that its arguments take.",
        "_pmviz_command() {",
        "    case $1 in",
        f"    '') flags={_flags(program.top)} words={quote(names)} ;;",
        *(f"    {each.name}) flags={_flags(each)}{' paths=1' * each.takes_paths} ;;" for each in program.commands),
        "    esac",
        "}",
        "",
        "# Sets the count of values of the command's flag $1, and the words and paths that value $2 takes.",
        "_pmviz_flag() {",
        '    case "$1 $2" in',
        *(case for command in program.commands for case in _value_cases(command)),
        "    esac",
        "}",
        "",
        _COMPLETE,
    ]
    return "\n".join(lines)


def _flags(command: CommandHelp) -> str:
    return quote(" ".join(flag for option in command.options for flag in option.flags))


def _value_cases(command: CommandHelp) -> list[str]:
    cases = []
    for option in command.options:
        for position, value in enumerate(option.values, 1):
            pattern = " | ".join(quote(f"{command.name} {flag} {position}") for flag in option.flags)
            words = f" words={quote(' '.join(value.words))}" if value.words else ""
            cases.append(f"    {pattern}) count={len(option.values)}{words}{' paths=1' * value.is_path} ;;")
    return cases
