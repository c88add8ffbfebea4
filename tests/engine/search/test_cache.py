import os

from engine.search import cache


def test_a_machine_with_no_writable_home_gets_a_temporary_cache(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file" / "below"))
    monkeypatch.setattr("platformdirs.user_cache_dir", lambda _name: str(tmp_path / "file" / "home"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    folder = cache.cache_root.__wrapped__()
    assert (folder.parent, os.environ["NUMBA_CACHE_DIR"]) == (tmp_path, str(folder))


def test_a_change_to_any_kernel_of_a_package_renames_its_cache(tmp_path):
    names = set()
    for kernel, other in (("1", "1"), ("1", "2"), ("2", "2")):
        (tmp_path / "kernels.py").write_text(f"\n@kernel\ndef one(): return {kernel}")
        (tmp_path / "words.py").write_text(other)
        names.add(cache.cache_folder.__wrapped__(tmp_path))
    assert len(names) == 2
