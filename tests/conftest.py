import atexit
import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from malaria_planner.app.runtime.cores.one_thread import use_one_thread

use_one_thread()
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# For fixtures wider than one test, which would otherwise use the real folder and its stored fits.
os.environ["MALARIA_PLANNER_HOME"] = tempfile.mkdtemp(prefix="planner-tests")
atexit.register(shutil.rmtree, os.environ["MALARIA_PLANNER_HOME"], ignore_errors=True)
# Tests of worker processes ask for them with the fixture `two_cores`.
os.environ["MALARIA_PLANNER_CORES"] = "1"
os.environ.update(MALARIA_PLANNER_LANGUAGE="en", MALARIA_PLANNER_REGION="en_GB")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_user_folder(tmp_path_factory, monkeypatch):
    """Settings, logs, autosaves and stored fits go to a scratch folder."""
    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv("MALARIA_PLANNER_HOME", str(folder))
    return folder


@pytest.fixture
def two_cores(monkeypatch):
    """One worker process, which has started and is waiting for calls."""
    from malaria_planner.app.runtime.cores import processes

    monkeypatch.setenv(processes.CORES_VARIABLE, "2")
    (worker,) = processes.borrow(1, start=True)
    worker.wait_until_ready()
    processes.give_back(worker)
    yield worker
    processes.end_workers()


@pytest.fixture(scope="session")
def published_files():
    """Files that others published, which may not be kept in this repository."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the published data files are not beside this checkout")
    return folder
