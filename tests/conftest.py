import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_user_folder(tmp_path_factory, monkeypatch):
    """Settings, logs and autosaves go to a scratch folder."""
    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv("MALARIA_PLANNER_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def published_files():
    """Files that others published, which may not be kept in this repository."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the published data files are not beside this checkout")
    return folder
