"""What makes cases long is found, and nothing else."""

import pytest

from tests.findings.logs import STEPS, found, plain_cases, slowed, table


def conditions(cases):
    return [each["condition"] for each in found(table(cases), "driver")]


def in_west(attributes):
    return attributes["Region"] == "West"


@pytest.mark.parametrize("seed", range(3))
def test_a_factor_of_one_and_a_half_in_a_tenth_of_the_cases_is_the_only_driver(seed):
    assert conditions(slowed(plain_cases(seed, 3000), 1.5, in_west)) == ["Region=West"]


def test_at_most_one_log_in_twenty_has_a_driver_by_chance():
    assert sum(bool(conditions(plain_cases(seed, 300))) for seed in range(20)) <= 1


def test_a_driver_on_two_attributes():
    cases = slowed(plain_cases(1, 2000), 3, lambda own: own["Region"] == "North" and own["Channel"] == "Web")
    [driver] = found(table(cases), "driver")
    assert sorted(driver["conditions"]) == ["Channel=Web", "Region=North"]
    assert driver["title"].startswith("Among cases whose ")


def test_an_amount_is_cut_at_a_round_limit():
    [condition] = conditions(slowed(plain_cases(2, 1000), 2, lambda own: own["Amount"] >= 290))
    assert condition.startswith("Amount>=") and int(condition.removeprefix("Amount>=")) in range(260, 330, 10)


def test_the_driver_with_more_time_at_stake_comes_first():
    cases = slowed(slowed(plain_cases(3, 1500), 2, in_west), 1.8, lambda own: own["Channel"] == "Phone")
    assert conditions(cases) == ["Channel=Phone", "Region=West"]


def test_ids_copies_and_records_of_the_outcome_or_the_time_are_passed_over():
    cases = []
    for number, (own, steps, hours) in enumerate(slowed(plain_cases(4, 1000), 2, in_west)):
        is_appealed, is_refused = number % 7 == 0, number % 9 == 0
        steps = [*STEPS[:3], *["Appeal"] * is_appealed, "Refuse" if is_refused else "Pay"]
        hours *= (1 + 2 * is_appealed) * (1 + is_refused) * (1 + number / 1000)
        records = {
            "Ticket": f"T{number}",
            "Territory": own["Region"].upper(),
            "Band": "over" if hours > 60 else "under",
            "Verdict": "no" if is_refused else "yes",
            "Judge": "Kim" if is_appealed else "",
            "Age at the third day": own["Amount"] % 90 if hours > 48 else "",
            "Release": f"r{number // 250}",
            "Lead time": round(hours),
        }
        cases.append((own | records, steps, hours))
    assert conditions(cases) == ["Region=West"]


def test_a_driver_says_where_the_time_is_lost_and_claims_no_cause():
    cases = plain_cases(5, 600)
    detours = [
        (own, [*steps[:3], *["Audit"] * 3 * in_west(own), "Pay"], h) for own, steps, h in slowed(cases, 2, in_west)
    ]
    [by_path], [by_pace] = found(table(detours), "driver"), found(table(slowed(cases, 2, in_west)), "driver")
    assert "in the steps that they take, above all “Audit”" in by_path["notes"][1]
    assert "--measure mean" in by_pace["command"] and "--measure" not in by_path["command"]
    assert by_pace["notes"][-1] == "That is an association, which need not be a cause."
