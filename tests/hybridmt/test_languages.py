import pytest

from hybridmt import InputError
from hybridmt.languages import language_code, language_names, language_pair, same_language


@pytest.mark.parametrize(
    ("code", "tag"),
    [("CS", "cs"), ("ces", "cs"), ("cze", "cs"), ("pt_BR", "pt-BR"), ("sk_SK.UTF-8", "sk-SK")],
)
def test_codes_as_people_write_them(code, tag):
    assert language_code(code) == tag
    assert same_language(code, tag[:2])


def test_pairs_and_names():
    assert language_pair("en-pt_BR") == ("en", "pt-BR")
    assert language_pair("zh-Hans-en") == ("zh-Hans", "en")
    assert {"ger", "deu", "german", "deutsch", "de at"} <= language_names("de")
    assert not same_language("", "cs")
    with pytest.raises(InputError, match="not a language code"):
        language_code("Czech language")
