"""The pages in headless Chromium."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def test_a_reader_searches_opens_a_record_and_runs_a_query(page, site):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(site)
    page.get_by_role("searchbox").fill("okonkwo")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Thesis").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("1 record found")
    page.get_by_role("link", name="Peat, fire and memory").click()
    expect(page.get_by_role("list", name="Authors")).to_have_text("Okonkwo, Maren")
    record = page.url

    page.get_by_role("link", name="Query").click()
    page.get_by_role("textbox").fill('SELECT ?g { GRAPH ?g { ?a foaf:family_name "Okonkwo" } }')
    page.get_by_role("button", name="Run the query").click()
    page.get_by_role("table").get_by_role("link", name="https://repo.example/17").click()
    expect(page).to_have_url(record)
    assert all(url.startswith(site) for url in requests)


def test_a_published_folder_works_without_a_server(page, offprint, tmp_path):
    offprint("publish", "examples/article.xml", "--base", "https://uni.example/a/", "-o", tmp_path)
    page.route(
        "https://uni.example/a/**",
        lambda route: route.fulfill(path=file_of(tmp_path, route.request.url)),
    )
    page.goto("https://uni.example/a/")
    page.get_by_role("link", name="Salt marshes keep pace").click()
    expect(page.get_by_role("link", name="Read the preprint")).to_have_css("border-radius", "6px")


def file_of(folder, url):
    path = folder / url.removeprefix("https://uni.example/a/")
    return path / "index.html" if path.is_dir() else path


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_each_page_is_accessible_and_fits_the_screen(page, site, width, scheme):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    page.goto(f"{site}?q=okonkwo")
    records = page.locator(".hits h2 a").evaluate_all("links => links.map(link => link.href)")
    query = "sparql?query=SELECT+*+{?s+?p+?o}+LIMIT+9"
    paths = ["", "?rule=swap/unknown-term", "?q=nothingatall", "quality", "data", query]
    for address in [*records, *(site + path for path in paths)]:
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, address
        found = Axe().run(page, options={"preload": False})
        assert found.violations_count == 0, f"{address}\n{found.generate_report()}"
