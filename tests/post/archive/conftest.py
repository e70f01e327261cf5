import pytest


@pytest.fixture
def share(post, tmp_path):
    (folder := tmp_path / "share").mkdir()
    post.change_settings(export_folder=str(folder))
    return folder
