"""Conditions in words."""

import subprocess
import sys

import pytest

import pmviz
from pmviz.views.captions import caption, case_noun, worded
from tests.render.test_svg import picture, texts
from tests.render.test_times import timed_map


@pytest.mark.parametrize(
    ("condition", "clause"),
    [
        ("@activity~REJECTED", "in which an activity has “REJECTED” in its name"),
        ("@activity!=Pay|Sue", "that do not include “Pay” or “Sue”"),
        ("@first=A", "that start with “A”"),
        ("@last~Rel", "that end with an activity that has “Rel” in its name"),
        ("@step=A->B", "in which “A” is directly followed by “B”"),
        ("@step!=A->X->B", "in which “A” is never directly followed by “B” (not counting “X”)"),
        ("@step=A->", "that end with “A”"),
        ("@duration>30d", "that take over 30 days"),
        ("@duration <= 1 h", "that take at most 1 hour"),
        ("@duration>=2y", "that take at least 2 years"),
        ("@duration>1,200 days", "that take over 1,200 days"),
        ("@duration>3 work d", "that take over 3 working days"),
        ("@events<5", "that have fewer than 5 events"),
        ("@start=2011-Q3", "that start in the third quarter of 2011"),
        ("@end>=2018-W45", "that end in or after week 45 of 2018"),
        ("@start<=2024-01-31", "that start on or before 31 January 2024"),
        ("@start>2024-01-31 14:30", "that start after 14:30 on 31 January 2024"),
        ("@time(A->B|C)>3w", "that take over 3 weeks from “A” to “B” or “C”"),
        ("@time(Pay (late)->)<1.5d", "that take under 1.5 days from “Pay (late)” to their end"),
        ('@span(->"a)>b")>1d', "that take over 1 day from their start to the last “a)>b”"),
        ("@count(A)>1", "in which “A” occurs more than once"),
        ("@count(A)=12", "in which “A” occurs exactly 12 times"),
        ("@count(A)>1001", "in which “A” occurs more than 1,001 times"),
        ("@service(A)>2h", "that spend over 2 hours on “A”"),
        ("@variant=1", "that follow the most common variant"),
        ("@variant<=10", "that follow one of the 10 most common variants"),
        ("@variant>=11", "that do not follow one of the 10 most common variants"),
        ("@variant!=2|3", "that do not follow variant 2 or 3"),
        ("@deviations=0", "that fit the model"),
        ("@deviations!=0", "that deviate from the model"),
        ("@deviations>2", "that have more than 2 deviations from the model"),
        ("@skipped=A", "that skip “A”"),
        ("@extra!=A", "that do not have an extra “A”"),
        ("@id=7|x", "whose id is 7 or “x”"),
        ("amount>2000", "whose amount is over 2000"),
        ("due<2024-03", "whose due is before March 2024"),
        ('"@odd"!="a|b"', "whose @odd is not “a|b”"),
        ("note=", "that have no value for note"),
        ("n=1|2|3|4|5|6|7", "whose n is 1, 2, 3, 4, 5 or 2 others"),
        *((text, f"where {text}") for text in ("@new>3", "@duration>3 moons", "@count(A)~x", "@events>", "nothing")),
    ],
)
def test_a_condition_in_words(condition, clause):
    assert worded(condition).clause == clause


def test_a_caption_has_the_noun_and_all_conditions():
    said = caption(["@duration>8h", "@last=Pay"], case_noun("Customer Order"), working=True)
    assert said == "Customer orders that take over 8 working hours and that end with “Pay”"


@pytest.mark.parametrize(
    ("name", "one", "many"),
    [
        ("items", "item", "items"),
        ("Delivery", "delivery", "deliveries"),
        ("boxes", "box", "boxes"),
        ("process", "process", "processes"),
        ("EKPO", "“EKPO” object", "“EKPO” objects"),
    ],
)
def test_the_noun_of_an_object_type(name, one, many):
    assert case_noun(name) == (one, many)


def test_a_picture_of_objects_calls_them_by_their_type(tmp_path):
    log = tmp_path / "log.csv"
    rows = [f"{i},{name},2024-01-0{i} 10:00:00,['{id}']" for i, (name, id) in enumerate(["Ax", "Bx", "Ay", "Az"], 1)]
    log.write_text("\n".join(["ocel:eid,ocel:activity,ocel:timestamp,ocel:type:order", *rows]))
    document = pmviz.discover(log, object_types=["order"], where=["@activity!=B"])
    assert "Orders that do not include “B”: 2 of 3." in texts(picture(document))


def test_the_sides_of_a_split_are_in_words(tmp_path):
    log = tmp_path / "log.csv"
    rows = (f"{case},{name}" for case, trace in enumerate(["AB", "AB", "A", "A", "A"]) for name in trace)
    log.write_text("\n".join(["case,activity", *rows]))
    compared = pmviz.compare(log, split="@activity=B")
    said = texts(picture(compared, view="both"))
    assert {"2 cases that include “B”", "3 other cases", "With B"} <= set(said)
    assert b"@activity" not in pmviz.render(compared) + pmviz.render(compared, format="html")


def test_the_selected_step_is_named():
    selected = pmviz.select(timed_map(), edges=[("Fine", "Sue")])
    assert "They take the step “Fine” → “Sue”." in texts(picture(selected))


def test_words_need_no_numpy():
    code = "import sys, pmviz.render.picture; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
