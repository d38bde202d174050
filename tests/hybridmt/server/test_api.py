import gzip
import json
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError

import pytest
from libretranslatepy import LibreTranslateAPI

CZECH, SLOVAK = "Nelze uložit prázdný řádek.", "Nedá sa uložiť prázdny riadok."
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
GERMAN = "Die Datei kann nicht gespeichert werden, weil sie schreibgeschützt ist."


def ask(client, q, route="/translate", **fields):
    return client.post(route, json={"q": q, "source": "cs", "target": "sk", **fields})


def test_a_libretranslate_client_works_unchanged(client):
    api = LibreTranslateAPI(client.url)
    assert api.translate(CZECH, "cs", "sk") == SLOVAK
    assert api.detect(GERMAN)[0]["language"] == "de"
    assert api.languages()[:2] == [
        {"code": "cs", "name": "Czech", "targets": ["sk"]},
        {"code": "sk", "name": "Slovak", "targets": []},
    ]


def test_weblate_can_set_the_service_up_and_use_it(client):
    def weblate(q, source, target):
        return ask(client, q, source=source, target=target, api_key="")

    assert weblate(["test"], "en", "de").json() == {"translatedText": ["test"]}
    assert weblate(["other"], "en", "de").status_code == 400
    reply = weblate(["Uložit [X7X] řádek", ""], "cs", "sk").json()
    assert reply == {"translatedText": ["Uložiť [X7X] riadok", ""]}


def test_json_forms_and_queries_give_the_same(client):
    fields = {"q": CZECH, "source": "cs-CZ", "target": "slk", "format": "", "alternatives": ""}
    unescaped = "&".join(map("=".join, fields.items()))  # as `curl -d` sends them
    replies = [
        client.post("/translate", json=fields | {"api_key": None}),
        client.post("/translate", content=json.dumps(fields)),
        client.post("/translate", data=fields),
        client.post("/translate", content=unescaped, headers=FORM),
        client.post("/translate", params=fields),
        client.post("/translate", files={name: (None, value) for name, value in fields.items()}),
    ]
    assert [reply.json() for reply in replies] == [{"translatedText": SLOVAK}] * 6


@pytest.mark.parametrize("text", ["řádek".encode("cp1250"), b"%F8%E1dek"])
def test_a_form_in_a_code_page_is_refused_and_not_garbled(client, text):
    reply = client.post("/translate", content=b"source=cs&target=sk&q=" + text, headers=FORM)
    assert (reply.status_code, "UTF-8" in reply.json()["error"]) == (400, True)


def test_line_ends_and_markup_are_kept(client):
    assert ask(client, "řádek\r\n\n  řádek\n").json() == {
        "translatedText": "riadok\r\n\n  riadok\n"
    }
    reply = ask(client, ['<p id="řádek">Uložit <b>řádek</b></p>', "řádek"], format="html").json()
    assert reply["translatedText"] == ['<p id="řádek">Uložiť <b>riadok</b></p>', "riadok"]


def test_alternatives_differ_from_the_translation(client):
    reply = ask(client, [CZECH, "12"], alternatives=2).json()
    assert len({SLOVAK, *reply["alternatives"][0]}) == 3
    assert reply["alternatives"][1] == []


def test_auto_identifies_each_item(client):
    done = "Tento súbor sa nedá uložiť, pretože je otvorený v inom programe a nemáte oprávnenie."
    reply = ask(client, [CZECH, GERMAN, done, "42"], source="auto").json()
    assert [found["language"] for found in reply["detectedLanguage"]] == ["cs", "de", "sk", "cs"]
    assert reply["translatedText"][::2] == [SLOVAK, done]
    assert "súbor" in reply["translatedText"][1].lower()
    french = "Il est impossible d'enregistrer ce fichier, parce qu'il est déjà ouvert ailleurs."
    assert "text 2 is in 'fr'" in ask(client, [CZECH, french], source="auto").json()["error"]


def test_the_explanation_names_each_words_backers(client):
    [line] = ask(client, CZECH, "/explain").json()["lines"]
    [sentence] = line["sentences"]
    word = sentence["words"][2]
    assert (word["form"], word["engines"]) == ("uložiť", ["b", "c"])
    assert word["alternatives"] == [{"form": "uložit", "engines": ["a"], "runners_up": []}]
    assert sentence["same_as"] == {"engines": [], "combiner": True}
    assert sentence["engines"]["a"]["trace"]["rules"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('{"source": "cs", "target": "sk"}', "has no 'q'"),
        ('{"q": 1, "source": "cs", "target": "sk"}', "'q' is not valid"),
        ('{"q": "a", "source": "sk", "target": "cs"}', "translates cs to sk, pl to sk"),
        ('{"q": "a", "source": "../cs.toml", "target": "sk"}', "not supported"),
        ('{"q": "a", "source": "cs", "target": "sk", "format": "po"}', "'text' or 'html'"),
        ('{"q": "\\ud800", "source": "cs", "target": "sk"}', "Invalid JSON"),
        ('{"q": ' + "[" * 5000, "Invalid JSON"),
        ("", "has no 'q'"),
    ],
    ids=range(8),
)
def test_a_bad_request_gets_its_cause(client, body, message):
    reply = client.post("/translate", content=body)
    assert reply.status_code == 400
    assert message in reply.json()["error"]


def test_concurrent_clients_get_their_own_replies_and_failures(client):
    texts = [f"jed {n}" if n % 10 == 0 else f"řádek {n}" for n in range(120)]
    with ThreadPoolExecutor(16) as threads:
        replies = list(threads.map(lambda text: ask(client, text), texts))
    for n, reply in enumerate(replies):
        assert reply.status_code == (200 if n % 10 else 502)
        assert reply.json().get("translatedText") == (f"riadok {n}" if n % 10 else None)
        assert "secret" not in reply.text


def test_the_other_engines_answer_when_one_is_late(serve, hold):
    [line] = ask(serve(deadline=1.5), "nelze čekej", "/explain").json()["lines"]
    assert (line["translation"], list(line["engines"])) == ("nedá sa čekej", ["a", "b"])


def test_a_full_queue_refuses_and_recovers(serve, hold):
    client = serve(queue=1)
    with ThreadPoolExecutor() as threads:
        first = threads.submit(ask, client, "čekej")
        assert hold.entered.wait(60)
        refused, health = ask(client, CZECH), client.get("/health").json()
        hold.released.set()
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "1")
    assert (health["status"], health["queue"]) == ("ok", 1)
    assert first.result().status_code == ask(client, CZECH).status_code == 200


def test_keys_guard_all_that_takes_text(serve, upload):
    client = serve(keys=("one", "klíč"))
    assert LibreTranslateAPI(client.url, "klíč").translate(CZECH, "cs", "sk") == SLOVAK
    with pytest.raises(HTTPError, match="403"):
        LibreTranslateAPI(client.url, "two").translate(CZECH, "cs", "sk")
    refused = [ask(client, CZECH, route) for route in ("/translate", "/explain", "/detect")]
    refused += [client.post("/read", files={"file": b"a"}), upload(client, ["a"], ["b"], ["c"])]
    assert {reply.status_code for reply in refused} == {403}
    link = upload(client, ["a"], ["b"], ["c"], headers={"Authorization": "Bearer one"}).json()[
        "link"
    ]
    assert client.post(f"/surveys/{link}/question", json={"judge": "x"}).status_code == 200
    assert client.get("/languages").status_code == 200


def test_sizes_are_limited(serve):
    client = serve(max_characters=10, max_upload=10_000)
    assert "limit is 10" in ask(client, ["řádek ", "řádek"]).json()["error"]
    assert ask(client, [""] * 1001).status_code == 413
    assert client.post("/translate", content=iter([b"q" * 9000] * 20)).status_code == 413
    packed = client.post("/read", files={"file": ("a.gz", gzip.compress(b"a\n" * 9000))})
    assert "a.gz is over 10,000 characters" in packed.json()["error"]


def test_other_sites_are_kept_out_unless_allowed(serve):
    client = serve(hosts=("mt.test",), origins=("https://cat.test",))

    def post(**headers):
        return client.post(
            "/translate", data={"q": "a", "source": "cs", "target": "sk"}, headers=headers
        )

    foreign = {"Sec-Fetch-Site": "cross-site"}
    assert post(Host="other.test").status_code == 403
    assert post(Origin="https://other.test", **foreign).status_code == 403
    allowed = post(Host="mt.test:443", Origin="https://cat.test", **foreign)
    assert (allowed.status_code, allowed.headers["Access-Control-Allow-Origin"]) == (
        200,
        "https://cat.test",
    )


def test_an_upload_in_a_code_page_needs_its_name(client):
    files = {"file": ("a.txt", "řádek\r\n".encode("cp1250"))}
    error = client.post("/read", files=files).json()["error"]
    assert error.startswith("a.txt:1:") and error.endswith("in the encoding field.")
    assert client.post("/read", files=files, data={"encoding": "cp1250"}).json() == {
        "text": "řádek"
    }
