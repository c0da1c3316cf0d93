"""The errors for input that can be read in more than one way. They suggest the command for the likeliest way."""

import shlex
from collections.abc import Callable, Mapping, Sequence

from pmviz.errors import PmvizError
from pmviz.messages import Silence, listening


class Unsettled(PmvizError):
    """This is an `Unclear` as the user sees it, with the suggested command. `likeliest` has that command's options."""

    likeliest: Mapping[str, object] = {}
    advice = ""
    further_flags: Sequence[str] = ()

    def add_to(self, arguments: Sequence[str]) -> None:
        """Suggests the user's own command with the further flags, unless it gives one of them another value."""
        given = {argument.partition("=")[0] for argument in arguments if argument.startswith("--")}
        if self.further_flags and given.isdisjoint(["--", *self.further_flags]):
            self.hint = _with_suggestion(self.advice, [*arguments, *self.further_flags])


class Unclear(PmvizError):
    """A reader raises this with the options that would most likely settle the matter.

    The reader does not know the file names or the other flags, so its caller adds the command with `with_command`.
    """

    def __init__(
        self, cause: str, likeliest: Mapping[str, object] | None = None, *, hint: str = "", place: str | None = None
    ) -> None:
        super().__init__(cause, place=place, hint=hint)
        self.likeliest = dict(likeliest or {})

    def with_command(self, files: Sequence[str], flags: Sequence[str], further_flags: Sequence[str]) -> PmvizError:
        """`flags` are all that read the log, and `further_flags` those of them that the user has not given."""
        paths = [f"./{file}" if file.startswith("-") and file != "-" else file for file in files]
        hint = _with_suggestion(self.hint or "", ["discover", *paths, *flags])
        error = Unsettled(self.cause, file=self.file, place=self.place, hint=hint)
        error.likeliest, error.advice, error.further_flags = self.likeliest, self.hint or "", further_flags
        return error


def _with_suggestion(advice: str, arguments: Sequence[str]) -> str:
    """The command ends the message, so that it can be pasted."""
    return f"{advice} The likeliest: {shlex.join(['pmviz', *arguments])}"


def followed_up(unclear: Unclear, attempt: Callable[[dict[str, object]], object]) -> Unclear:
    """Tries the likeliest options, and adds those that they then call for, so that one command settles it all."""
    with listening(Silence()):
        while True:
            try:
                attempt(unclear.likeliest)
            except Unclear as further:
                if further.likeliest.keys() - unclear.likeliest:
                    unclear.likeliest |= further.likeliest
                    unclear.hint = f"{unclear.hint} Also, {further.cause}."
                    continue
            except PmvizError:
                pass
            return unclear
