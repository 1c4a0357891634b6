import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Set before the engine is imported: compiled code outlives a test run, and stays out of the user's cache.
os.environ["PERCHLAB_CACHE_DIR"] = str(Path(__file__).parents[1] / ".pytest_cache" / "perchlab")
os.environ["OPENBLAS_NUM_THREADS"] = "1"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The longest test goes first, so that it does not run alone at the end."""
    items.sort(key=lambda item: item.path.name != "test_install.py")


@pytest.fixture
def cache_folder(tmp_path, monkeypatch):
    """An empty cache of results."""
    monkeypatch.setenv("PERCHLAB_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache" / "results"
