import pytest

from hybridmt import InputError
from hybridmt.files import element_text, read_elements


def texts(tmp_path, data):
    (tmp_path / "a.xml").write_bytes(data if isinstance(data, bytes) else data.encode())
    return [element_text(element) for element in read_elements(tmp_path / "a.xml", "t")]


@pytest.mark.parametrize(
    ("declared", "real"),
    [("windows-1250", "cp1250"), ("UTF-8", "utf-16"), ("UTF-16", "utf-8"), ("latin1", "utf-8")],
)
def test_the_real_encoding_wins(tmp_path, declared, real):
    text = f'\n<?xml version="1.0" encoding="{declared}"?><r xmlns="u"><t>ř<!--c--><b>á</b></t></r>'
    assert texts(tmp_path, text.encode(real)) == ["řá"]


def test_outside_entities_and_dtds_are_never_read(tmp_path):
    (tmp_path / "private").write_text("private words")
    (tmp_path / "a.dtd").write_text("not a DTD")
    dtd, private = ((tmp_path / name).as_uri() for name in ("a.dtd", "private"))
    assert texts(tmp_path, f'<!DOCTYPE t SYSTEM "{dtd}" [<!ENTITY e "own">]><t>&e;</t>') == ["own"]
    with pytest.raises(InputError, match="Outside entities are never read"):
        texts(tmp_path, f'<!DOCTYPE t [<!ENTITY e SYSTEM "{private}">]><t>&e;</t>')


def test_limits_on_depth_and_expansion(tmp_path):
    with pytest.raises(InputError, match="nested over 256"):
        texts(tmp_path, "<t>" * 300 + "</t>" * 300)
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    with pytest.raises(InputError, match="entity"):
        texts(tmp_path, f'<!DOCTYPE t [<!ENTITY e0 "ha">{entities}]><t>&e9;</t>')


def test_a_fault_is_placed(tmp_path):
    with pytest.raises(InputError, match=r"a\.xml:3: this is not well-formed"):
        texts(tmp_path, '<?xml version="1.0"?>\n<r>\n<t></r>')
