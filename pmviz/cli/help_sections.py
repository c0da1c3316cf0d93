"""A command's help lists its own flags first. The many for reading a log, which several commands share, come below."""

from typing import Any

from pmviz.cli.flags import RepeatAwareCommand

OWN_OPTIONS = "Options"
LOG_OPTIONS = "Options for reading a log"
# Other commands may be given a model, but `check` is about nothing else.
_OWN_ALL_THE_SAME = {"check": {"against"}}


class SectionedCommand(RepeatAwareCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], OWN_OPTIONS: [], LOG_OPTIONS: []}
        for_logs = log_option_names(self)
        for parameter in self.get_params(ctx):
            if parameter.param_type_name == "argument":
                title = "Arguments"
            else:
                title = LOG_OPTIONS if parameter.name in for_logs else OWN_OPTIONS
            if record := parameter.get_help_record(ctx):
                sections[title].append(record)
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)


def log_option_names(command: Any) -> set[str]:
    """Returns the names of the command's parameters that belong under `LOG_OPTIONS`."""
    # A command takes all of these options or none. One that takes none is spared their imports.
    if not any(parameter.name == "where" for parameter in command.params):
        return set()
    from pmviz.query.options import ReadingOptions

    return ReadingOptions.__annotations__.keys() - _OWN_ALL_THE_SAME.get(command.name, set())
