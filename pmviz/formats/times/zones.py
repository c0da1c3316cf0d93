"""Converts local times to UTC. The zones, and most of their abbreviations, are those of the IANA database."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache

from pmviz.errors import OptionError, unknown_name
from pmviz.formats.times.abbreviations import customary_uses
from pmviz.formats.times.stamps import DAY, HOUR, MINUTE, UTC_MARK, Stamp
from pmviz.messages import note

_UNIVERSAL = (UTC_MARK, "UTC", "GMT", "UT")
_OFFSET = re.compile(r"(?:UTC|GMT)?([-+])([01]?\d)(?::?([0-5]\d))?")
_EPOCH, _MICROSECOND = datetime(1970, 1, 1), timedelta(microseconds=1)
# An abbreviation means what it meant in these years. Older meanings would make most of them ambiguous.
_YEARS = (2005, 2015, 2024)
_WINTER_AND_SUMMER = (1, 7)
# Where several zones fit a log, the first of these is suggested.
_LIKELY_ZONES = (
    *("Asia/Kolkata", "America/Chicago", "America/Los_Angeles", "Asia/Shanghai", "Europe/Berlin", "Europe/London"),
    *("Europe/Athens", "Europe/Moscow", "Asia/Tokyo", "Australia/Sydney", "Asia/Jerusalem", "America/Manaus"),
)
# A clock shows exactly midnight by chance in few events. From this share on, those times stand for whole days.
_LEAST_MIDNIGHTS = 0.05


def zone_named(name: str) -> tzinfo:
    """Returns the zone that `--time-zone` names."""
    if zone := _zone(name):
        return zone
    from zoneinfo import available_timezones

    error, places = unknown_name("time zone", name, sorted(available_timezones())), places_that_use(name.upper())
    raise OptionError(error.cause, hint=f"Name a place, such as {' or '.join(places)}." if places else error.hint)


def utc_of(stamp: Stamp, home: str | None) -> int | None:
    """Returns the time in UTC, or None if its zone is unknown or ambiguous. A stamp without a zone is in `home`."""
    local, name = stamp.local, stamp.zone
    if not name and home is None:
        return local
    if (offset := _fixed_offset(name)) is not None:
        return local - offset
    try:
        moment = _EPOCH + local * _MICROSECOND
        if name and "/" not in name:
            offset = _abbreviation_offset(name, moment, home)
        elif zone := _zone(name or home or ""):
            offset = _offset_at(moment, zone)
    except OverflowError:
        return None
    return None if offset is None else local - offset


def places_that_use(abbreviation: str) -> list[str]:
    """Returns one zone for each offset that an abbreviation can mean, the likeliest first."""

    def rank(name: str) -> tuple[int, bool, int, str]:
        return (*_LIKELY_ZONES, name).index(name), "/" not in name, len(name), name

    meanings = _meanings(abbreviation, datetime(_YEARS[-1], 1, 15))
    return sorted((min(zones, key=rank) for zones in meanings.values()), key=rank)


def note_early_dates(sample: Iterable[Stamp | None], home: str | None) -> None:
    """A day that is written as midnight east of Greenwich is the day before in UTC, in which dates are shown."""
    if home:
        return
    stamps = [stamp for stamp in sample if stamp]
    early = [stamp for stamp in stamps if not stamp.local % DAY and (utc_of(stamp, None) or stamp.local) < stamp.local]
    if not early or len(early) < _LEAST_MIDNIGHTS * len(stamps):
        return
    fitting = (
        zone for zone in _LIKELY_ZONES if all(utc_of(Stamp(each.local), zone) == utc_of(each, None) for each in early)
    )
    written = early[0].zone
    zone = next(fitting, None) or (places_that_use(written) if written.isalpha() else [written])[0]
    note(
        f"dates are in UTC, so the times at midnight {written} fall on the day before; "
        f"--time-zone names another zone, such as {zone}"
    )


def _offset_at(moment: datetime, zone: tzinfo) -> int:
    return (zone.utcoffset(moment) or timedelta()) // _MICROSECOND


@cache
def _fixed_offset(name: str) -> int | None:
    if name in _UNIVERSAL:
        return 0
    if not (found := _OFFSET.fullmatch(name)):
        return None
    offset = int(found[2]) * HOUR + int(found[3] or 0) * MINUTE
    return -offset if found[1] == "-" else offset


@cache
def _zone(name: str) -> tzinfo | None:
    if (offset := _fixed_offset(name.upper())) is not None:
        return timezone(offset * _MICROSECOND) if offset else UTC
    from zoneinfo import ZoneInfo

    spelled = _zone_names().get(name.casefold())
    return ZoneInfo(spelled) if spelled else None


@cache
def _zone_names() -> dict[str, str]:
    from zoneinfo import available_timezones

    # "localtime" is this machine's zone, and a result must not depend on the machine.
    return {name.casefold(): name for name in available_timezones() - {"localtime"}}


def _abbreviation_offset(name: str, moment: datetime, home: str | None) -> int | None:
    zone = _zone(home) if home else None
    if zone:
        for candidate in _nearest_first(moment):
            if zone.tzname(candidate) == name:
                return _offset_at(candidate, zone)
        for place, offset in _customary_offsets(name, moment):
            if place == str(zone):
                return offset
    meanings = _meanings(name, moment)
    # A flag that gives a bare offset picks the meaning that has this offset.
    if isinstance(zone, timezone) and _offset_at(moment, zone) in meanings:
        return _offset_at(moment, zone)
    return min(meanings) if len(meanings) == 1 else None


def _nearest_first(moment: datetime) -> list[datetime]:
    """When the clocks go back an hour comes twice, and the abbreviation tells which one is meant."""
    return [moment, moment.replace(fold=1), *(datetime(moment.year, month, 15) for month in _WINTER_AND_SUMMER)]


def _meanings(name: str, moment: datetime) -> dict[int, set[str]]:
    """Maps each offset that an abbreviation can mean to its zones. Custom counts only where IANA knows no meaning."""
    return _abbreviations().get(name) or {offset: {place} for place, offset in _customary_offsets(name, moment)}


def _customary_offsets(name: str, moment: datetime) -> Iterator[tuple[str, int]]:
    for place, is_summer in customary_uses(name):
        if zone := _zone(place):
            in_season = [each for each in _nearest_first(moment) if bool(zone.dst(each)) == is_summer]
            yield from ((place, _offset_at(each, zone)) for each in in_season[:1])


@cache
def _abbreviations() -> dict[str, dict[int, set[str]]]:
    """Maps each abbreviation to its offsets, and each offset to the zones that use the abbreviation for it."""
    from zoneinfo import ZoneInfo

    meanings: defaultdict[str, dict[int, set[str]]] = defaultdict(dict)
    for name in _zone_names().values():
        zone = ZoneInfo(name)
        for moment in (datetime(year, month, 15) for year in _YEARS for month in _WINTER_AND_SUMMER):
            meanings[zone.tzname(moment) or ""].setdefault(_offset_at(moment, zone), set()).add(name)
    return dict(meanings)
