from types import SimpleNamespace

import pytest
from hypothesis.internal.conjecture import providers


@pytest.fixture(autouse=True)
def same_examples_in_every_run(monkeypatch):
    """Hypothesis also draws numbers from the source of all loaded modules, and has no setting against that.

    A seeded test's examples would then depend on which tests ran before it, and on every constant in pmviz.
    """
    none = SimpleNamespace(set_for_type=lambda type: ())
    monkeypatch.setattr(providers, "_get_local_constants", lambda: none, raising=False)
    monkeypatch.setattr(providers, "CONSTANTS_CACHE", {}, raising=False)
