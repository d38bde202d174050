import schemathesis
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error


def test_schemathesis_finds_no_server_error(client):
    schema = schemathesis.openapi.from_dict(client.get("/openapi.json").json())
    operations = [found.ok() for found in schema.get_all_operations()]
    assert len(operations) == 12
    for operation in operations:
        modes = GenerationMode if operation.body else [GenerationMode.POSITIVE]

        @settings(max_examples=10, suppress_health_check=list(HealthCheck))
        @given(st.one_of([operation.as_strategy(generation_mode=mode) for mode in modes]))
        def check(case):
            case.validate_response(case.call(base_url=client.url), checks=[not_a_server_error])

        check()


PIECES = st.sampled_from(["řádek", "<b>", "</b>", "<!--", "&", "\n", "\r", "\0", " ", "⟦1⟧", "%s"])


@given(
    st.lists(PIECES | st.text(max_size=4), max_size=8).map("".join),
    st.sampled_from(["text", "html"]),
)
def test_any_text_of_a_served_pair_is_translated(client, text, kind):
    body = {"q": text, "source": "cs", "target": "sk", "format": kind, "alternatives": 1}
    translation = client.post("/translate", json=body).json()["translatedText"]
    if kind == "text":
        lines = client.post("/explain", json=body).json()["lines"]
        assert [line["translation"].strip() for line in lines] == [
            line.strip() for line in translation.split("\n")
        ]
