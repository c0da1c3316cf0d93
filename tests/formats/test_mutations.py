"""Damaged files, from a seed: each reader gives a result or a short error, and nothing else."""

import json
import random
import re

import pytest

from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from pmviz.errors import PmvizError
from pmviz.formats.statuses import read_statuses
from tests.formats.bpmn_files import SHOP, TREE, without_diagrams
from tests.formats.small_files import MODELS_AND_LOGS, STATUSES

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ROUNDS = 220
SAMPLES = MODELS_AND_LOGS | STATUSES | {"shop.bpmn": SHOP, "bare.bpmn": without_diagrams(SHOP), "tree.ptml": TREE}
BYTES = b"\0\t\n\r \"#&',-./019:;<=>[\\]e{|}\x80\xa0\xc3\xff"
TOKENS = [
    *[
        '""',
        "null",
        "true",
        "[]",
        "{}",
        "NaN",
        "-1",
        "0",
        "1e999",
        "1.5",
        "\\ud800",
        "\\n",
        "&#0;",
        "&#10;",
        "&x;",
        "<!--",
        "<![CDATA[",
        "->",
        "²",
        "٣",
        "İ",
    ],
    *("", " ", "\n", "\ufeff", "\u2028", "9" * 5000, "x" * 5000, "0000-00-00", "9999-12-31T23:59:59-23:59"),
]
VALUES = [None, True, -1, 1.5, 10**30, "", " ", "a\nb\nc", [], {}, [None], [[]], [{}], {"a\nb\nc": {}}]


def with_bytes_changed(text, chance):
    data = bytearray(text.encode())
    for _ in range(chance.choice([1, 1, 2, 4])):
        at, other = chance.randrange(len(data) + 1), chance.randrange(len(data) + 1)
        insert = chance.choice([b"", bytes([chance.choice(BYTES)]), chance.randbytes(1), data[other : other + 30]])
        data[at : at + chance.choice([0, 1, 1, 1, 8, 40, len(data)])] = insert
    return bytes(data)


def with_tokens_changed(text, chance):
    tokens = re.findall(chance.choice([r"(?s)\w+|.", r'(?s)"[^"]*"|\w+|.', r"(?s)<[^<>]*>|[^<,\n]+|."]), text)
    for _ in range(chance.choice([1, 1, 2, 3])):
        at = chance.choice([i for i, token in enumerate(tokens) if token != " "])
        tokens[at] = chance.choice([chance.choice(TOKENS), chance.choice(tokens), tokens[at] * 2, ""])
    return "".join(tokens).encode()


def with_a_value_changed(text, chance):
    """Still JSON, so the damage gets past the parser."""
    whole = json.loads(text)
    holders = [whole]
    for holder in holders:
        parts = holder.values() if isinstance(holder, dict) else holder
        holders += (part for part in parts if part and isinstance(part, dict | list))
    holder = chance.choice(holders)
    key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
    if chance.random() < 0.2:
        del holder[key]
    else:
        holder[key] = chance.choice(VALUES)
    return json.dumps(whole).encode()


def read(name, data):
    """A document must also be fit to pass down a pipe."""
    if name in STATUSES:
        assert all(isinstance(part, str) for pair in read_statuses(data).items() for part in pair)
    else:
        document = load(data)
        assert load(to_json(document)).nodes == document.nodes


@pytest.mark.parametrize(
    ("name", "mutated"),
    [(name, way) for name in SAMPLES for way in (with_bytes_changed, with_tokens_changed)]
    + [(name, with_a_value_changed) for name in SAMPLES if name.endswith(".json")],
)
def test_damage_gives_a_result_or_a_short_error(name, mutated):
    read(name, SAMPLES[name].encode())
    chance, refused = random.Random(name), 0
    # An object-centric log that is read is also mined, which is slow.
    rounds = ROUNDS // 3 if name.startswith("ocel") else ROUNDS
    for _ in range(rounds):
        data = mutated(SAMPLES[name], chance)
        try:
            read(name, data)
        except PmvizError as error:
            refused += 1
            assert str(error).count("\n") <= 1 and len(str(error).encode()) < 1000, data
        except Exception as error:
            raise AssertionError(f"{type(error).__name__} on {data!r}") from error
    assert 0 < refused < rounds
