import pytest

from program import BAND, run


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory):
    """The results of the band case, run in one go. Tests must not change them."""
    folder = tmp_path_factory.mktemp("unbroken")
    run(BAND, folder)
    return folder
