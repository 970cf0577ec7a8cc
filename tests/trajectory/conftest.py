import pytest


@pytest.fixture
def offline_astropy():
    data = pytest.importorskip("astropy.utils.data")
    iers = pytest.importorskip("astropy.utils.iers")
    with (
        data.conf.set_temp("allow_internet", False),
        iers.conf.set_temp("auto_download", False),
        iers.conf.set_temp("auto_max_age", None),
    ):
        yield
