import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError, Store
from hybridmt.lm import train_language_model
from hybridmt_shallow.spelling import SpellingSearch
from hybridmt_shallow.wordlists import WordList

words = st.text("abž𝔞", max_size=3)


def test_a_word_list_has_exactly_its_words(tmp_path_factory):
    @given(st.dictionaries(words, st.integers(0, 10)), st.lists(words))
    def check(frequencies, others):
        path = tmp_path_factory.mktemp("list") / "words.bin"
        WordList.write(path, frequencies)
        found = WordList(path)
        assert all(found.frequency(w) == frequencies.get(w) for w in [*frequencies, *others])

    check()


@pytest.mark.parametrize("size", [0, 10, -1])
def test_a_damaged_word_list_is_reported(tmp_path, size):
    WordList.write(tmp_path / "whole", {"a": 1})
    (tmp_path / "cut").write_bytes((tmp_path / "whole").read_bytes()[:size])
    with pytest.raises(InputError, match="damaged"):
        WordList(tmp_path / "cut")


def test_the_list_keeps_an_unlikely_spelling_in_the_beam(tmp_path):
    text = [["a:a"] * 4] * 5 + [["a:a", "a:ie"], ["a:", "a:a"]]
    model = train_language_model(Store(tmp_path), "pairs", 1, lambda: text, 1)
    WordList.write(tmp_path / "words.bin", {"ieiex": 3})
    rewrites = {"a": [("a", "a:a"), ("ie", "a:ie"), ("", "a:")]}
    found = SpellingSearch(model, rewrites, WordList(tmp_path / "words.bin")).search("aax")
    assert [text for text, _ in found][::2] == ["aax", "ieiex"]
    assert found[0][1] == pytest.approx(model.score(["a:a", "a:a", "x"]), abs=1e-4)
