"""Seeded event tables with the faults and the spellings of real exports, and what each of them means."""

import csv
import io
import random
from datetime import datetime, timedelta
from typing import NamedTuple

EPOCH = datetime(1970, 1, 1)


def _since(time, unit):
    return (time - EPOCH) / timedelta(**{unit: 1})


# From a time in UTC to its cells, and the flags that it needs. Every time is a whole number of quarter seconds.
SPELLINGS = {
    "iso": (lambda t: [t.isoformat(" ")], []),
    "iso in UTC": (lambda t: [f"{t.isoformat(timespec='milliseconds')}Z"], []),
    "offset": (lambda t: [f"{(t - timedelta(hours=3.5)).isoformat()}-03:30"], []),
    "seven digits": (lambda t: [f"{t + timedelta(hours=1):%Y-%m-%dT%H:%M:%S.%f}0+0100"], []),
    "some offsets": (lambda t: [t.isoformat() + "Z" * (t.second % 2)], []),
    "named zone": (lambda t: [f"{t + timedelta(hours=9):%Y-%m-%d %H:%M:%S.%f}"], ["--time-zone", "Asia/Tokyo"]),
    "abbreviation": (lambda t: [f"{t + timedelta(hours=1):%Y-%m-%d %H:%M:%S.%f} CET"], []),
    "day first": (lambda t: [f"{t.day}.{t.month}.{t:%y} {t.hour}:{t:%M:%S,%f}"], []),
    "am and pm": (lambda t: [f"{t:%m/%d/%Y %I:%M:%S.%f %p}"], []),
    "month name": (lambda t: [f"{t:%d-%b-%Y %H.%M.%S.%f}"], []),
    "web server": (lambda t: [f"[{t:%d/%b/%Y:%H:%M:%S.%f} +0000]"], []),
    "seconds": (lambda t: [f"{_since(t, 'seconds')}"], []),
    "milliseconds": (lambda t: [f"{_since(t, 'milliseconds'):.0f}"], []),
    "nanoseconds": (lambda t: [f"{_since(t, 'microseconds'):.0f}000"], []),
    "spreadsheet": (lambda t: [f"{_since(t, 'days') + 25569:.10f}"], []),
    "digits": (lambda t: [f"{t:%Y%m%d%H%M%S%f}"[:-3]], []),
    "pattern": (lambda t: [f"{t:%S.%f|%M:%H %d%m%Y}"], ["--time-format", "%S.%f|%M:%H %d%m%Y"]),
    "day and clock": (lambda t: [f"{t:%d/%m/%Y}", f"{t:%H:%M:%S.%f}"], []),
    "midnight and clock": (lambda t: [f"{t:%Y-%m-%d} 00:00:00", f"{t:%H:%M:%S.%f}"], []),
}
_NO_TIME = ["", "", "NULL", "n/a", "0000-00-00 00:00:00"]
_BAD_TIME = ["soon", "2024-02-30 10:00:00", "2024-01-01 10:61:00", "2024-01-01 25:00:00", "5", "1e999", "\x02:\x02"]
_PADS = ["", "", "", "", " ", "\xa0", "\u3000", "\t", "\u2003 "]
_IDS = ["NA", "007", "7", 'a,"b"', "x+y", "two\nlines", "ü", "1;2", "'"]


class Messy(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    flags: list[str]
    events: list[tuple]
    """The good ones: case, activity, start, and end or None."""
    bad_rows: int

    def as_csv(self, delimiter=",", line_end="\n"):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, lineterminator=line_end, quoting=csv.QUOTE_MINIMAL).writerows(
            [self.header, *self.rows]
        )
        return text.getvalue().encode()


def messy_table(seed, spelling, count=5000, has_faults=True, has_end=None):
    chance = random.Random(f"{seed}{spelling}")
    spell, flags = SPELLINGS[spelling]
    width, by_chance = len(spell(EPOCH)), chance.random() < 0.6
    has_end = by_chance if has_end is None else has_end
    times = {1: ["{}"], 2: ["{} date", "{} time"]}[width]
    header = [
        "Note",
        "Case ID",
        "Activity",
        *(name.format(side) for side in ["Start", "End"][: 1 + has_end] for name in times),
    ]
    ids = [*_IDS, *(f"c{i}" for i in range(count // 5))]
    rows, events, bad_rows = [], [], 0

    def padded(cell):
        return cell + chance.choice(_PADS) if chance.random() < 0.05 else cell

    for _ in range(count):
        case, activity = chance.choice(ids), chance.choice(["Pay", "Prüfen", "Ship, fast", "审批"])
        start = datetime(2024, 1, 5) + timedelta(
            seconds=chance.choice([400_007 * chance.randrange(9), chance.randrange(4 * 10**7) / 4])
        )
        end = start + timedelta(seconds=chance.randrange(9000))
        row = ["x", case, activity, *spell(start), *(spell(end) if has_end else ())]
        fault = chance.random() if has_faults else 1
        if fault < 0.01:
            rows.append(chance.choice([header, [""] * len(header), ["-----"] * len(header)]))
            continue
        if fault < 0.04:
            at = chance.randrange(1, len(row))
            row[at] = chance.choice(["", " ", "\u3000"] if at < 3 else _BAD_TIME)
            bad_rows += 1
        else:
            if has_end and fault < 0.1:
                row[-width:], end = [chance.choice(_NO_TIME)] * width, None
            elif has_end and fault < 0.13:
                row[3 : 3 + width], start, end = [chance.choice(_NO_TIME)] * width, end, None
            events.append((case, activity, start, end if has_end else None))
        rows.append(list(map(padded, row)))
    return Messy(header, rows, flags, events, bad_rows)
