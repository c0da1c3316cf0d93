"""Presses Tab in real shells. Their PATH leads nowhere, so a completion cannot start Python or pmviz."""

import os
import select
import subprocess
from contextlib import contextmanager
from shlex import quote

from tests.needs import installed

# Ctrl-T shows the line between two marks and clears it.
BASH = r"""
source {scripts}/bash/pmviz
show() {{ printf '\1%s\2' "$READLINE_LINE"; READLINE_LINE=; }}
bind -x '"\C-t": show'
"""
ZSH = r"""
fpath=({scripts}/zsh $fpath)
autoload -U compinit && compinit -u -D
unsetopt auto_list auto_menu
show() {{ printf '\1%s\2' "$BUFFER"; BUFFER=; }}
zle -N show && bindkey -e && bindkey '^T' show
"""
# fish can list its offers for a line without a terminal.
FISH = r"source $argv[1]; while read -l line; complete --escape -C $line; printf '\2'; end"
# A shell that has its own session takes the first terminal that it opens as the controlling one.
ON_TERMINAL = 'exec "$@" <>"$0" >&0 2>&0'


@contextmanager
def shell(name, scripts, folder):
    """Gives a function from a typed line to that line after one Tab, with no space at its end."""
    program = installed(name)
    home = folder.parent / f"home-{name}"
    home.mkdir(exist_ok=True)
    env = {"HOME": str(home), "PATH": str(home), "TERM": "vt100", "LC_ALL": "C.UTF-8"}
    if name == "fish":
        command = [program, "--no-config", "-c", FISH, scripts / "fish/pmviz.fish"]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, cwd=folder, env=env, bufsize=0, **pipes) as process:
            yield lambda line: _fish_tab(process, line)
        return
    setup = home / f".{name}rc"
    text = (BASH if name == "bash" else ZSH).format(scripts=quote(str(scripts)))
    setup.write_text(text + r"PS1=$'\3'" + "\n")
    ours, theirs = os.openpty()
    arguments = ["--rcfile", setup, "-i"] if name == "bash" else ["-d", "-i"]
    command = ["/bin/sh", "-c", ON_TERMINAL, os.ttyname(theirs), program, *arguments]
    process = subprocess.Popen(command, cwd=folder, env=env, start_new_session=True)
    try:
        _read_until(ours, b"\3")
        yield lambda line: _terminal_tab(ours, line)
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


def _terminal_tab(terminal, line):
    os.write(terminal, f"{line}\t\x14".encode())
    screen = _read_until(terminal, b"\2")
    assert "not found" not in screen and "_arguments:" not in screen, screen
    return screen.rpartition("\1")[2].partition("\2")[0].rstrip()


def _read_until(terminal, mark):
    screen = b""
    while mark not in screen:
        assert select.select([terminal], [], [], 60)[0], f"the shell hangs after {screen!r}"
        more = os.read(terminal, 65536)
        assert more, f"the shell has ended after {screen!r}"
        screen += more
    return screen.decode(errors="replace")


def _fish_tab(process, line):
    process.stdin.write(f"{line}\n".encode())
    listing = _read_until(process.stdout.fileno(), b"\2").removesuffix("\2")
    assert not select.select([process.stderr], [], [], 0)[0], process.stderr.read(65536)
    start, _, word = line.rpartition(" ")
    # fish also lists loose matches, which Tab takes only when no word starts as typed.
    offers = [offer.partition("\t")[0] for offer in listing.splitlines()]
    offers = [offer for offer in offers if offer.startswith(word)]
    return f"{start} {offers[0]}" if len(offers) == 1 else line.rstrip()
