import os
import time
from dataclasses import replace

import msgspec
import numpy as np
import pytest

from malaria_planner.app.runtime.memo import forget_all
from malaria_planner.app.runtime.store import entries, stored
from malaria_planner.app.runtime.store.packing import NotPackable, packed, unpacked
from malaria_planner.base.numbers import Band
from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.ensemble import Ensemble

KZN = preset_setup("kzn")


@pytest.fixture
def counted():
    """A stored function, and the list of the arguments for which it really ran."""
    ran = []

    def draws(seed, _progress):
        ran.append(seed)
        return np.random.default_rng(seed).random((30, 1000))

    return stored.Stored(draws, 2), ran


def test_a_later_run_gets_the_same_numbers_without_the_work(counted):
    function, ran = counted
    first = function.get(1)
    forget_all()
    assert function.is_known(1)
    assert not function.is_known(2)
    assert np.array_equal(function.get(1), first)
    assert first == pytest.approx(np.random.default_rng(1).random((30, 1000)), rel=1e-7)
    assert ran == [1]


@pytest.mark.parametrize(
    "damage",
    [lambda whole: b"", lambda whole: whole[:500], lambda whole: whole[:900] + b"x" + whole[901:], lambda whole: None],
    ids=["empty", "cut short", "one byte", "deleted"],
)
def test_damage_only_costs_time(counted, damage):
    function, ran = counted
    first = function.get(1)
    (path,) = entries.store_folder().iterdir()
    if (left := damage(path.read_bytes())) is None:
        path.unlink()
    else:
        path.write_bytes(left)
    for _run in range(2):
        forget_all()
        assert np.array_equal(function.get(1), first)
    assert ran == [1, 1]


def test_an_entry_under_another_name_is_not_believed(counted):
    function, _ran = counted
    first = function.get(1)
    (one,) = entries.store_folder().iterdir()
    function.get(2)
    (other,) = set(entries.store_folder().iterdir()) - {one}
    other.replace(one)
    forget_all()
    assert np.array_equal(function.get(1), first)


def test_a_folder_that_cannot_be_written_only_costs_time(counted, private_user_folder):
    (private_user_folder / "fits").write_text("a file in the way")
    assert counted[0].get(1).shape == (30, 1000)


def test_other_code_does_not_get_the_result(counted, monkeypatch):
    function, ran = counted
    function.get(1)
    forget_all()
    monkeypatch.setattr(stored, "identity", lambda: "a later version")
    function.get(1)
    assert ran == [1, 1]


def test_the_least_recently_used_and_the_long_unused_go(monkeypatch):
    monkeypatch.setattr(entries, "MOST_BYTES", 3500)
    for key, days in (("stale", 100), ("used again", 3), ("older", 2), ("newer", 1)):
        entries.write_entry(key, bytes(1000))
        os.utime(entries.store_folder() / f"{key}.fit", (time.time() - days * 86_400,) * 2)
    assert not entries.has_entry("stale")
    entries.read_entry("used again")
    entries.write_entry("newest", bytes(1000))
    assert {path.stem for path in entries.store_folder().iterdir()} == {"used again", "newer", "newest"}


def test_values_come_back_whole():
    path = np.arange(6.0).reshape(2, 3)
    ensemble = replace(Ensemble.certain(KZN), drift={"a": path, "K1": path})
    back, others = unpacked(packed((ensemble, {2020: [Band(1, 0.5, float("inf")), None, "δ", True]})))
    assert (back.model, back.parameters) == (KZN.model, KZN.parameters)
    assert np.array_equal(back.drift["a"], path)
    assert back.drift["a"] is back.drift["K1"]
    assert others == {2020: [Band(1, 0.5, float("inf")), None, "δ", True]}


@pytest.mark.parametrize("name", [("os", "system"), ("malaria_planner.models.formulas", "evaluate"), ("none", "such")])
def test_an_entry_can_name_only_the_programs_dataclasses(name):
    with pytest.raises(ValueError):
        unpacked(msgspec.msgpack.encode([["object", *name, "1"], []]))


def test_a_model_from_outside_the_library_is_fitted_but_not_stored():
    own = replace(KZN.model, stiff=True)
    with pytest.raises(NotPackable):
        packed(own)
    assert stored.Stored(lambda model, _progress: model.stiff, 1).get(own)
    assert not entries.store_folder().exists()
