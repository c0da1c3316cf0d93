import pytest

from pmviz.alignments import by_search, reachability


@pytest.fixture(params=["automaton", "search"])
def either_method(request, monkeypatch):
    """Small nets get the automaton. For the search, their markings count as too many, and it takes prices early."""
    if request.param == "search":
        monkeypatch.setattr(reachability, "_MOST_MARKINGS", 0)
        monkeypatch.setattr(reachability, "_WALKS", 10)
        monkeypatch.setattr(by_search, "_STATES_FOR_A_SOLUTION", 20)
