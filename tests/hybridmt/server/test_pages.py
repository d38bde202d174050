"""The workbench, the survey pages and the HTML report, in headless Chromium."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from hybridmt.cli.main import main

MARKUP = "<img src=x onerror=alert(1)> </td><script>alert(2)</script> &lt;"
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-sync --disable-dev-shm-usage "
    "--disable-background-networking --disable-component-update --no-proxy-server"
)


class Browser:
    def __init__(self, driver):
        self.driver = driver

    def open(self, url):
        self.driver.get("about:blank")
        self.driver.get(url)

    def until(self, condition):
        return WebDriverWait(self.driver, 60, 0.05).until(lambda _: condition())

    def find(self, selector):
        return self.until(lambda: self.driver.find_elements(By.CSS_SELECTOR, selector))[0]

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(n => n.textContent)"
        return self.driver.execute_script(script, selector)

    def shows(self, selector, text):
        return self.until(lambda: text in " ".join(self.texts(selector)))

    def unfold(self, title):
        self.driver.find_element(By.XPATH, f'//summary[contains(., "{title}")]').click()

    def translate(self, url, text, source="cs"):
        self.open(url)
        button = self.find("#source option") and self.find("#translate:enabled")
        Select(self.find("#source")).select_by_value(source)
        self.driver.execute_script("arguments[0].value = arguments[1]", self.find("#text"), text)
        button.click()

    def is_sound(self):
        """No markup came alive, no script failed, and a phone needs no scrolling sideways."""
        self.driver.set_window_size(390, 800)
        fits = "const page = document.documentElement; return page.scrollWidth <= page.clientWidth"
        assert self.driver.execute_script(fits)
        self.driver.set_window_size(1200, 1000)
        assert self.texts("img, body script") == []
        log = self.driver.get_log("browser")
        return [entry for entry in log if entry["source"] != "network"] == []


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium, chromedriver = shutil.which("chromium"), shutil.which("chromedriver")
    if not chromium or not chromedriver:
        pytest.skip("needs the system packages chromium and chromium-driver")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    flags = [*FLAGS.split(), f"--user-data-dir={tmp_path_factory.mktemp('profile')}"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--window-size=1200,1000"]
    for flag in flags + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(chromedriver)) as driver:
        yield Browser(driver)


def test_the_workbench_shows_backers_alternatives_network_traces_and_factors(browser, client):
    browser.translate(client.url, "Nelze uložit prázdný řádek.")
    browser.find(".word:nth-child(3)").click()
    assert browser.texts(".line") == ["Nedá sa uložiť prázdny riadok."]
    assert browser.texts(".outputs td")[0] == "Nedá sa uložit prázdny riadok."
    assert browser.texts(".word:nth-child(3) .mark") == ["2", "3"]
    assert browser.texts(".alternatives p") == ["uložiť — 2 b3 c", "uložit — 1 a"]
    assert " ".join(browser.texts(".network .final .label")) == "nedá sa uložiť prázdny riadok ."
    browser.unfold("Source factors")
    browser.shows("details td", "L7")
    browser.unfold("Trace of b")
    browser.shows(".trace td", "nedá sa uložiť prázdný riadok")
    assert browser.is_sound()


def test_a_ranker_that_overrules_the_combiner_is_shown_to(browser, client):
    browser.translate(client.url, "uložit řádek", "pl")
    browser.shows(".sentence .note", "chose the best output of a over the combiner's best path")
    assert browser.texts(".network .final .label") == ["uložit", "riadok"]
    assert browser.texts(".network .chosen:not(.final) .label") == ["uložiť"]


def test_markup_in_typed_and_uploaded_text_stays_text(browser, client, tmp_path):
    browser.translate(client.url, f"😀 řádek {MARKUP}")
    browser.shows(".word bdi", "😀 riadok <img src=x onerror=alert(1)>")
    browser.unfold("Trace of a")
    browser.unfold("Source factors")
    assert browser.texts(".line") == [f"😀 riadok {MARKUP}"]
    assert browser.is_sound()
    (tmp_path / "a.txt").write_text(f"řádek\r\n\r\nuložit {MARKUP}", encoding="utf-16")
    browser.find("#file").send_keys(str(tmp_path / "a.txt"))
    browser.find("button.line:nth-child(3)").click()
    browser.shows(".sentence h2", f"uložit {MARKUP}")
    assert browser.texts(".line") == ["riadok", "", f"uložiť {MARKUP}"]
    assert browser.is_sound()


def test_the_workbench_asks_for_a_key(browser, serve):
    browser.translate(serve(keys=("secret",)).url, "řádek")
    browser.shows("#error", "an API key is needed")
    browser.find("#key").send_keys("secret")
    browser.find("#translate").click()
    browser.shows(".word bdi", "riadok")
    assert not browser.find("#error").is_displayed()


def test_a_survey_from_upload_to_verdict(browser, client, tmp_path):
    browser.open(f"{client.url}/evaluate")
    for field, word in {"source": "source", "first": "bad", "second": "good"}.items():
        (tmp_path / f"{field}.txt").write_text("".join(f"{word} {MARKUP} {n}\n" for n in range(3)))
        browser.find(f"[name={field}]").send_keys(str(tmp_path / f"{field}.txt"))
    browser.find("[name=second_name]").send_keys("<img>")
    browser.find("#create").click()
    link, results = browser.find("#link").text, browser.driver.current_url
    browser.open(link)
    browser.find("#name").send_keys("<img>\n")
    for done in range(3):
        browser.shows("#progress", f"<img>: {done} judged")
        shown = browser.texts(".source, .choice bdi")
        assert MARKUP in shown[0] and browser.is_sound()
        browser.driver.refresh()
        assert browser.find("#a") and browser.texts(".source, .choice bdi") == shown
        browser.find("#a" if shown[1].startswith("good") else "#b").click()
    browser.find("#done")
    browser.open(results)
    browser.shows("#verdict", "weakly sufficient to say that <img> is better than first.")
    assert browser.is_sound()


def test_the_api_page_lists_and_tries_the_routes(browser, client):
    browser.open(f"{client.url}/docs")
    browser.find("summary").click()
    assert {"POST /translate", "GET /health"} <= set(browser.texts("summary b"))
    browser.find("details button").click()
    browser.shows("details pre", '"translatedText": "Text"')
    assert browser.is_sound()


def test_the_html_report_stands_alone_and_keeps_markup_as_text(browser, tmp_path):
    lines = [f"the cat sat on the mat {MARKUP}", "a dog barks at night", "it rains"]
    texts = {"ref": lines, "old": [f"{MARKUP} cat", "a dog barks at noon", lines[2]]}
    texts["<img>"] = [*lines[:2], "it pours"]
    for name, text in texts.items():
        (tmp_path / name).write_text("\n".join(text))
    with pytest.raises(SystemExit, match=r"^0$"):
        main(
            ["evaluate", "--html", f"{tmp_path}/r.html", "-r", *(f"{tmp_path}/{n}" for n in texts)]
        )
    browser.open((tmp_path / "r.html").as_uri())
    assert browser.texts("h2")[0] == "<img> against old"
    assert len(browser.texts("svg circle")) == 2 * 5
    assert browser.texts("details:first-of-type dd")[3:] == [lines[0], texts["old"][0], lines[0]]
    assert browser.texts("details:last-of-type mark") == ["rains", "pours"]
    assert browser.texts("[src], [href]") == []
    assert browser.is_sound()


def test_the_report_of_one_system_and_a_name_that_is_no_page(browser, tmp_path, capsys):
    (tmp_path / "ref").write_text("it rains\nit snows\n")
    (tmp_path / "out").write_text("it rains\nit hails\n")
    command = ["evaluate", "--resamples", "0", "-r", f"{tmp_path}/ref", f"{tmp_path}/out", "--html"]
    with pytest.raises(SystemExit, match=r"^2$"):
        main([*command, f"{tmp_path}/out"])
    assert "report.html" in capsys.readouterr().err
    with pytest.raises(SystemExit, match=r"^0$"):
        main([*command, f"{tmp_path}/r.html"])
    browser.open((tmp_path / "r.html").as_uri())
    assert browser.texts("mark") == ["hails"]
