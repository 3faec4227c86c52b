import pytest

from solver import UsageError
from worker.settings import Settings


@pytest.mark.parametrize(
    ("name", "value"),
    [("ARCFLEET_PREFIX", "équipe:"), ("ARCFLEET_LEASE", "0.1"), ("ARCFLEET_KEEP", "nan")],
)
def test_a_setting_that_cannot_work_is_refused_by_name(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(UsageError, match=f"{name} must be"):
        Settings.from_environment()
