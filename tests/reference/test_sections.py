"""A command's own flags come before those for reading a log, in its help, its man page and docs/commands.md."""

import re

import pytest

from tests.support import ROOT, pmviz

TITLE = "Options for reading a log"
OWN_FLAGS = {"discover": "--model", "compare": "--split", "check": "--against", "cases": "--by", "explore": "--port"}


def flags_in_help(text):
    return re.findall(r"^  (?:-\w, )?(--[\w-]+)", text, re.MULTILINE)


@pytest.mark.parametrize(("name", "flag"), OWN_FLAGS.items())
def test_the_help_has_two_sections(name, flag):
    own, for_logs = map(flags_in_help, pmviz(name, "--help").stdout.decode().split(f"\n{TITLE}:\n"))
    assert {flag, "--verbose", "--help"} <= set(own)
    assert {"--where", "--case", "--engine"} <= set(for_logs)
    assert not set(own) & set(for_logs)


def test_a_flag_that_only_shares_its_name_with_one_for_logs_is_the_commands_own():
    text = pmviz("filter", "--help").stdout.decode()
    assert "--object-type" in flags_in_help(text)
    assert TITLE not in text


@pytest.mark.parametrize(("name", "flag"), OWN_FLAGS.items())
def test_the_man_page_has_two_sections(name, flag):
    own, for_logs = (ROOT / f"man/pmviz-{name}.1").read_text("utf-8").replace(r"\-", "-").split(f".SH {TITLE.upper()}")
    assert rf"\fB{flag}\fR" in own
    assert r"\fB--where\fR" in for_logs
    assert r"\fB--where\fR" not in own


def test_the_reference_lists_the_flags_for_logs_once():
    commands, for_logs = (ROOT / "docs/commands.md").read_text("utf-8").split(f"## {TITLE}")
    assert "| `--where CONDITION`" not in commands
    assert for_logs.count("| `--where CONDITION`") == for_logs.count("| `--against MODEL`") == 1
    assert "| `--figure [NAME=]FIGURE`" in commands
