"""Converts local times to UTC. The zones and their abbreviations are those of the IANA database."""

import re
from collections import defaultdict
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache

from pmviz.errors import OptionError, unknown_name
from pmviz.formats.times.stamps import HOUR, MINUTE, UTC_MARK, Stamp

_UNIVERSAL = (UTC_MARK, "UTC", "GMT", "UT")
_OFFSET = re.compile(r"(?:UTC|GMT)?([-+])([01]?\d)(?::?([0-5]\d))?")
_EPOCH, _MICROSECOND = datetime(1970, 1, 1), timedelta(microseconds=1)
# An abbreviation means what it meant in these years. Older meanings would make most of them ambiguous.
_YEARS = (2005, 2015, 2024)
_WINTER_AND_SUMMER = (1, 7)


def zone_named(name: str) -> tzinfo:
    """Returns the zone that `--time-zone` names."""
    if zone := _zone(name):
        return zone
    from zoneinfo import available_timezones

    error = unknown_name("time zone", name, sorted(available_timezones()))
    raise OptionError(error.cause, hint=error.hint)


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
    """Returns one zone for each offset that an abbreviation can mean, the most widespread first."""
    meanings = sorted(_abbreviations().get(abbreviation, {}).values(), key=lambda zones: (-len(zones), min(zones)))
    return [min(zones, key=lambda name: ("/" not in name, len(name), name)) for zones in meanings]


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
        # When the clocks go back an hour comes twice, and the abbreviation tells which one is meant.
        seasons = (datetime(moment.year, month, 15) for month in _WINTER_AND_SUMMER)
        for candidate in (moment, moment.replace(fold=1), *seasons):
            if zone.tzname(candidate) == name:
                return _offset_at(candidate, zone)
    meanings = _abbreviations().get(name, {})
    if zone and (not meanings or name in _initials(zone)):
        return _offset_at(moment, zone)
    return min(meanings) if len(meanings) == 1 else None


@cache
def _initials(zone: tzinfo) -> set[str]:
    """IANA has no abbreviation for many zones, whose people still write BST for Bangladesh Standard Time."""
    from babel.dates import get_timezone_name

    names = (get_timezone_name(zone, locale="en", zone_variant=variant) for variant in ("standard", "daylight"))
    return {"".join(word[0] for word in name.split()) for name in names}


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
