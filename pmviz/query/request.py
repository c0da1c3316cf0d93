"""What a command asks of a log. It is checked before any of the log is read."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from pmviz.errors import OptionError
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.times.settling import check_time_options
from pmviz.messages import note
from pmviz.query.case_values import OF_ALIGNMENTS
from pmviz.query.changes import Changes, changes_in
from pmviz.query.conditions import Condition, follows_condition, where_condition
from pmviz.query.holidays import holidays_in
from pmviz.query.options import ReadingOptions
from pmviz.query.working_time import WorkingCalendar

if TYPE_CHECKING:
    from pmviz.query.against import NamedModel


class LogRequest(NamedTuple):
    options: ReadingOptions
    calendar: WorkingCalendar | None
    attributes: AttributeNames
    conditions: Sequence[Condition] = ()
    """The conditions that choose the cases."""
    split: Condition | None = None
    """The condition that divides the chosen cases for a comparison."""

    model: "NamedModel | None" = None
    """The model that `--against` names."""
    changes: Changes = Changes()
    may_keep_none: bool = False
    """It is an answer, and no error, if no case meets the conditions."""

    def check_has_model(self, name: str) -> None:
        """Refuses a value of a case that needs a model, if there is none."""
        if name in OF_ALIGNMENTS and self.model is None:
            raise OptionError(f"{name} needs a model", hint="Name one with --against.")

    def all_conditions(self) -> list[Condition]:
        return [*self.conditions, self.split] if self.split else [*self.conditions]

    def parsed(self, where: Iterable[str], follows: Iterable[object] = ()) -> list[Condition]:
        """Conditions whose dates and durations are meant in this request's zone and working time."""
        zone, decimal = self.options["time_zone"], self.options["decimal"]
        conditions = [where_condition(text, zone, calendar=self.calendar, decimal=decimal) for text in where]
        for condition in conditions:
            self.check_has_model("" if condition.test else condition.name)
        return conditions + [follows_condition(*_pair(pair)) for pair in follows]


def log_request(
    options: ReadingOptions, attributes: AttributeNames | None = None, split: str | None = None
) -> LogRequest:
    """`attributes` are those that the command needs. The ones that the conditions need are added to them."""
    if any(options["activity"]) and options["classifier"]:
        raise OptionError("the activity comes from --activity or from --classifier, not both")
    if options["spark_master"] and options["engine"] != "spark":
        raise OptionError("--spark-master goes with --engine spark")
    check_time_options(options)
    request = LogRequest(options, _calendar(options), AttributeNames() if attributes is None else attributes)
    request = request._replace(changes=changes_in(options))
    if options["against"] is not None:
        from pmviz.query.against import read_model

        request = request._replace(model=read_model(options["against"]))
    request = request._replace(conditions=request.parsed(options["where"], options["follows"]))
    if split is not None:
        request = request._replace(split=request.parsed([split])[0])
    request.attributes.ask_for(each.name for each in request.all_conditions() if each.attribute is not None)
    return request


def _calendar(options: ReadingOptions) -> WorkingCalendar | None:
    if not options["working_hours"] and options["holidays"] is None:
        return None
    calendar = WorkingCalendar(
        options["working_hours"], holidays_in(options["holidays"], options["date_order"]), options["time_zone"]
    )
    if not options["time_zone"]:
        note("working time goes by UTC, and times with no offset count as UTC; --time-zone names another zone")
    return calendar


def _pair(pair: object) -> tuple[str, str]:
    if not isinstance(pair, tuple | list) or len(pair) != 2 or not all(isinstance(name, str) for name in pair):
        raise OptionError("--follows takes pairs of activities", hint="In Python, write follows=[('A', 'B')].")
    return pair[0], pair[1]
