"""Reports, as the programs that read them see them."""

import json
import re
import shutil
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
from axe_playwright_python.sync_playwright import Axe
from junitparser import JUnitXml
from playwright.sync_api import expect
from pre_commit.clientlib import load_manifest
from sarif_pydantic import Sarif

AWKWARD = "&lt;/script&gt;&lt;img src=x&gt; ]]&gt; {0} [a](b) \x1b"


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    """Records with and without faults, one with awkward text, and a file that cannot be read."""
    folder = tmp_path_factory.mktemp("ré #1")
    (folder / "awkward.xml").write_text(
        f'<r xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:date>{AWKWARD}</dc:date></r>'
    )
    (folder / "broken.zip").write_bytes(b"PK\x03\x04 and no more")
    return ["examples/faults.xml", "examples/article.xml", folder]


@pytest.fixture(scope="module")
def findings(offprint, inputs):
    return json.loads(offprint("check", "--format=json", *inputs, status=1))["findings"]


def test_sarif_has_every_finding_with_its_rule_and_place(offprint, inputs, findings):
    [run] = Sarif.model_validate_json(offprint("check", "--format=sarif", *inputs, status=1)).runs
    assert {rule.id for rule in run.tool.driver.rules} == {f["rule"] for f in findings}
    for result, finding in zip(run.results, findings, strict=True):
        assert (result.rule_id, result.level) == (finding["rule"], finding["severity"])
        # A consumer fills in placeholders.
        assert result.message.text.format().replace("\\", "").startswith(finding["message"][:30])
        place = result.locations[0].physical_location
        assert unquote(urlparse(place.artifact_location.uri).path) == finding["file"]
        assert (place.region and place.region.start_line) == finding["line"]


def test_junit_fails_the_records_that_have_errors(offprint, inputs, findings):
    [suite] = JUnitXml.fromstring(offprint("check", "--format=junit", *inputs, status=1).encode())
    failed = [case for case in suite if not case.is_passed]
    errors = [finding for finding in findings if finding["severity"] == "error"]
    assert {case.name for case in failed} == {f["record"] or f["file"] for f in errors}
    assert (suite.tests, suite.failures) == (len(list(suite)), len(failed))
    assert suite.tests > suite.failures > 1


def test_the_html_report_shows_text_as_text(page, offprint, inputs, tmp_path):
    offprint("check", "--format=html", "-o", tmp_path / "report.html", *inputs, status=1)
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.get_by_role("article").first).to_contain_text("error[")
    page.get_by_role("button", name="dc/invalid-date").first.click()
    expect(page.get_by_role("article")).to_contain_text("</script><img src=x>")
    assert page.locator("img").count() == 0
    found = Axe().run(page)
    assert found.violations_count == 0, found.generate_report()


def test_the_html_report_leads_down_through_100_000_findings(page, offprint, tmp_path):
    def row(n):
        days = "||".join(f"day {n}/{day}" for day in range(99))
        return f"Title,https://repo.example/{n},{days},Martian\n"

    header = "dc.title,dc.identifier,dc.date,dc.language\n"
    (tmp_path / "many.csv").write_text(header + "".join(map(row, range(1000))))
    offprint("check", "--profile=dc", "-o", tmp_path / "report.html", tmp_path / "many.csv")
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.get_by_role("status")).to_contain_text("1 to 50 of 100,000")
    page.get_by_role("button", name="dc/invalid-date").first.click()
    page.get_by_role("searchbox").fill("day 999/98")
    findings = page.locator("#findings").get_by_role("article")
    expect(findings).to_contain_text("many.csv:1001")
    page.get_by_role("button", name="https://repo.example/999").click()
    expect(page.get_by_role("status")).to_contain_text("1 to 50 of 100")
    page.get_by_role("button", name="Next").click()
    expect(findings.last).to_contain_text("Martian")


def test_the_hooks_of_pre_commit_fix_and_check(offprint, tmp_path):
    root = Path(__file__).parents[2]
    hooks = {hook["id"]: hook for hook in load_manifest(root / ".pre-commit-hooks.yaml")}
    record = shutil.copy(root / "examples/faults.xml", tmp_path)
    for name, status in [("offprint-check", 1), ("offprint-fix", 0), ("offprint-check", 0)]:
        assert re.search(hooks[name]["files"], record)
        offprint(*hooks[name]["entry"].split()[1:], record, status=status)
