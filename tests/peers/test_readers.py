"""A real harvest and hostile text in Chromium, at a phone's width and by keyboard alone."""

import csv
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import feedparser
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

PHONE = {"width": 360, "height": 740}
FAULTS = Path(__file__).parents[2] / "examples/faults.xml"
NAME = "O'Hara\"><img src=x onerror=alert(1)>, &?#/..\\%00"
SUBJECT = "</title></a><script>alert(1)</script>" + "x" * 120


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def sources(data, tmp_path_factory):
    hostile = tmp_path_factory.mktemp("hostile") / "hostile.csv"
    with hostile.open("w", encoding="utf-8", newline="") as file:
        rows = [[f"Hostile {n} ]]></textarea>", NAME, SUBJECT, "2020"] for n in (1, 2)]
        csv.writer(file).writerows([["dc.title", "dc.creator", "dc.subject", "dc.date"], *rows])
    return [data / "harvests/ghent-0.xml.gz", hostile]


@pytest.fixture(scope="module")
def served(serve, sources):
    return serve(*sources)


@pytest.fixture(scope="module")
def published(offprint, sources, tmp_path_factory):
    folder = tmp_path_factory.mktemp("published")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=folder)) as server:
        base = f"http://127.0.0.1:{server.server_port}/papers/"
        offprint("publish", *sources, "--base", base, "-o", folder / "papers")
        Thread(target=server.serve_forever, daemon=True).start()
        yield base
        server.shutdown()


@pytest.fixture(params=["served", "published"])
def home(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def phone(page):
    page.set_viewport_size(PHONE)
    return page


def tab_to(page, target):
    """Presses Tab until an element has the focus, which must then show."""
    expect(target).to_be_visible()
    element = target.element_handle()
    for _ in range(80):
        page.keyboard.press("Tab")
        if element.evaluate("element => element === document.activeElement"):
            expect(target).to_have_css("outline-style", "solid")
            return
    pytest.fail(f"Tab does not reach {target}")


def follow(page, target):
    tab_to(page, target)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def assert_sound(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], page.url
    assert page.locator("img, body script").count() == 0
    found = Axe().run(page, options={"preload": False})
    assert found.violations_count == 0, f"{page.url}\n{found.generate_report()}"


def test_a_reader_goes_from_a_work_to_its_subject_and_sorts_by_keyboard(phone, home):
    phone.goto(home)
    follow(phone, phone.locator(".hits h2 a").nth(2))
    title = phone.get_by_role("heading", level=1).inner_text()
    assert_sound(phone)
    subject = phone.get_by_role("list", name="Subjects").get_by_role("link").first
    label = subject.inner_text()
    follow(phone, subject)
    expect(phone.get_by_role("heading", level=1)).to_have_text(label)
    expect(phone.get_by_role("link", name=title)).to_be_visible()
    follow(phone, phone.get_by_role("link", name="Title", exact=True))
    titles = phone.locator(".hits h2").all_inner_texts()
    initials = [next(filter(str.isalnum, title)).lower() for title in titles]
    assert len(set(initials)) > 1
    assert initials == sorted(initials)
    assert_sound(phone)


@pytest.mark.parametrize(("place", "text"), [("Authors", NAME), ("Subjects", SUBJECT)])
def test_a_hostile_name_is_text_and_leads_to_its_list(phone, home, place, text):
    phone.goto(home)
    phone.get_by_role("link", name="Hostile 1").click()
    assert_sound(phone)
    link = phone.get_by_role("list", name=place).get_by_role("link")
    expect(link).to_have_text(text)
    link.click()
    expect(phone.get_by_role("heading", level=1)).to_contain_text("alert(1)")
    expect(phone.locator(".hits h2")).to_have_count(2)
    assert_sound(phone)
    assert not feedparser.parse(f"{home}feed.atom").bozo


def test_a_fragment_brings_its_version_into_view(phone, serve):
    phone.goto(serve("examples/article.xml"))
    address = phone.locator(".hits h2 a").evaluate("link => link.href")
    phone.goto(f"{address}#id-german")
    version = phone.locator(".node", has_text="Translation")
    expect(version).to_be_in_viewport()
    expect(version).to_have_css("outline-style", "solid")


def test_a_pasted_record_is_checked_and_fixed_by_keyboard(phone, served, offprint, tmp_path):
    record = FAULTS.read_text().replace("Barn owls", "<![CDATA[</textarea><img src=x>]]>")
    phone.goto(served)
    follow(phone, phone.get_by_role("link", name="Check", exact=True))
    assert_sound(phone)
    tab_to(phone, phone.get_by_label("Paste a record"))
    phone.keyboard.insert_text(record)
    follow(phone, phone.get_by_role("button", name="Check"))
    expect(phone.locator(".line.error", has_text="21 March 2022")).to_contain_text("2022-03-21")
    expect(phone.get_by_label("Paste a record")).to_have_value(record)
    assert_sound(phone)

    tab_to(phone, phone.get_by_role("link", name="Download the fixed file"))
    with phone.expect_download() as download:
        phone.keyboard.press("Enter")
    mine = tmp_path / "mine.xml"
    mine.write_text(record)
    offprint("fix", mine)
    assert download.value.path().read_text() == mine.read_text() != record


def test_an_upload_works_without_scripts_up_to_the_limit(browser, served):
    page = browser.new_page(java_script_enabled=False)

    def upload(padding):
        text = FAULTS.read_bytes() + b"<!--" + b"x" * padding + b"-->"
        page.goto(f"{served}check")
        file = {"name": "mets.xml", "mimeType": "text/xml", "buffer": text}
        page.get_by_label("Or choose a file").set_input_files(file)
        page.get_by_role("button", name="Check").click()

    upload(1_000_000)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the fixed file").click()
    assert download.value.suggested_filename == "fixed-mets.xml"
    assert download.value.path().stat().st_size > 1_000_000
    upload(20_000_000)
    expect(page.get_by_role("alert")).to_contain_text("1 MiB")
    page.close()
