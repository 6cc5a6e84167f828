import pytest

from program import ROOT, shearband


@pytest.mark.parametrize("config", sorted(ROOT.glob("configs/**/*.cfg")),
                         ids=lambda path: str(path.relative_to(ROOT)))
def test_every_shipped_case_is_accepted(config, tmp_path):
    shearband("check", config, cwd=tmp_path)
