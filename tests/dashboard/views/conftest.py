import pytest

from dashboard.cli.launch import skip_needless_work


@pytest.fixture(scope="session", autouse=True)
def _as_launched():
    skip_needless_work()  # or each AppTest would spend most of its time on it
