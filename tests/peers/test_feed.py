"""The feed, as feedparser reads it."""

import json

import feedparser


def read(source):
    feed = feedparser.parse(source)
    assert not feed.bozo, feed.bozo_exception
    assert feed.version == "atom10"
    assert feed.feed.id and feed.feed.title and feed.feed.updated_parsed
    for entry in feed.entries:
        assert entry.id and entry.title and entry.link and entry.updated_parsed
    return feed


def test_feedparser_reads_every_harvested_record(serve, offprint, data, tmp_path):
    offprint("load", "--repo", tmp_path, data / "harvests")
    query = "SELECT (COUNT(DISTINCT ?g) AS ?n) { GRAPH ?g { ?s ?p ?o } }"
    answer = json.loads(offprint("query", query, "--repo", tmp_path, "--format", "json"))
    records = int(answer["results"]["bindings"][0]["n"]["value"])

    entries, pages = [], [serve("--repo", tmp_path) + "feed.atom"]
    while pages:
        feed = read(pages.pop())
        entries += feed.entries
        pages += [link.href for link in feed.feed.links if link.rel == "next"]
    assert len(entries) == len({entry.id for entry in entries}) == records > 1000

    (quinine,) = (entry for entry in entries if entry.title.startswith("Quinine for the treat"))
    assert [author.name for author in quinine.authors] == ["Chico, RM", "Chandramohan, D"]
    assert quinine.published_parsed.tm_year == 2010


def test_feedparser_reads_the_feed_of_a_static_site(offprint, data, tmp_path):
    harvest = data / "harvests/nature-0.xml.gz"
    offprint("publish", harvest, "--base", "https://uni.example/", "-o", tmp_path)
    entries = read(tmp_path / "feed.atom").entries
    dates = [entry.updated_parsed for entry in entries]
    assert len(dates) == 50
    assert dates == sorted(dates, reverse=True)
    for entry in entries:
        assert (tmp_path / entry.link.removeprefix("https://uni.example/") / "index.html").exists()
