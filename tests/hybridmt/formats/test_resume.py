import pytest

from hybridmt.formats.resume import journal

BATCHES = [["a", "b"], ["c"], ["d"]]


def attempt(output, batches, key="system", stop=None):
    """The results, and the batches that had to be worked on."""
    worked = []

    def run(stream):
        for batch in stream:
            if batch == stop:
                raise KeyboardInterrupt
            worked.append(batch)
            yield [line.upper() for line in batch]

    with journal(output, key) as kept:
        given = [line for results in kept.run(run, batches) for line in results]
        assert list(kept.results()) == given
    return "".join(given), worked


@pytest.mark.parametrize(
    ("batches", "key", "cut", "expected"),
    [
        (BATCHES, "system", 0, ("ABCD", [["d"]])),
        (BATCHES, "system", 3, ("ABCD", BATCHES[1:])),
        (BATCHES, "another", 0, ("ABCD", BATCHES)),
        ([["a", "b"], ["x"]], "system", 0, ("ABX", [["x"]])),
        (BATCHES[:1], "system", 0, ("AB", [])),
    ],
)
def test_only_what_still_holds_is_reused(tmp_path, batches, key, cut, expected):
    with pytest.raises(KeyboardInterrupt):
        attempt(tmp_path / "out", BATCHES, stop=["d"])
    (path,) = tmp_path.iterdir()
    path.write_bytes(path.read_bytes()[: -cut or None])
    assert attempt(tmp_path / "out", batches, key) == expected
    assert not path.exists()


def test_a_run_that_did_nothing_leaves_nothing(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        attempt(tmp_path / "out", BATCHES, stop=BATCHES[0])
    assert list(tmp_path.iterdir()) == []
