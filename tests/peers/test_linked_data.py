"""The linked data and the SPARQL endpoint, as other people's clients see them."""

import pytest
import signposting
from rdflib import DC, RDF, Graph, Namespace, URIRef
from rdflib.collection import Collection
from rdflib.compare import isomorphic
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper import CSV, GET, JSON, POST, POSTDIRECTLY, RDFXML, XML, SPARQLWrapper

ARTICLE = URIRef("https://repo.example/42")
TITLE = "Salt marshes keep pace with the sea where silt can reach them"
SCHEMA = Namespace("https://schema.org/")


@pytest.fixture(scope="module")
def landing_page(site):
    # The first record that was loaded.
    void = Graph().parse(site, format="turtle")
    return str(next(void.objects(None, URIRef("http://rdfs.org/ns/void#exampleResource"))))


def test_rdflib_negotiates_the_same_graph_in_each_syntax(landing_page):
    graphs = [Graph().parse(landing_page, format=f) for f in ["turtle", "json-ld", "xml", "nt"]]
    graphs.append(Graph().parse(landing_page))
    assert str(graphs[0].value(ARTICLE, DC.title)) == TITLE
    assert all(isomorphic(graphs[0], graph) for graph in graphs)


def test_rdflib_reads_the_authors_of_schema_org_in_order(landing_page):
    graph = Graph().parse(f"{landing_page}.schema.jsonld")
    authors = Collection(graph, graph.value(ARTICLE, SCHEMA.author))
    assert (ARTICLE, RDF.type, SCHEMA.ScholarlyArticle) in graph
    assert [str(graph.value(author, SCHEMA.name))[0] for author in authors] == ["C", "O", "D"]


def test_rdflib_uses_the_endpoint_as_a_store(site):
    graph = Graph(SPARQLStore(f"{site}sparql"), identifier=ARTICLE)
    assert str(graph.value(ARTICLE, DC.title)) == TITLE
    assert len(list(graph.subject_objects(DC.title))) == 2


@pytest.mark.parametrize(("method", "direct"), [(GET, False), (POST, False), (POST, True)])
def test_sparqlwrapper_queries(site, method, direct):
    endpoint = SPARQLWrapper(f"{site}sparql")
    endpoint.setMethod(method)
    if direct:
        endpoint.setRequestMethod(POSTDIRECTLY)

    def answer(form, returns):
        endpoint.setQuery(f"{form} WHERE {{ <{ARTICLE}> dc:title ?title }}")
        endpoint.setReturnFormat(returns)
        return endpoint.queryAndConvert()

    assert answer("SELECT *", JSON)["results"]["bindings"][0]["title"]["value"] == TITLE
    assert answer("SELECT *", XML).getElementsByTagName("literal")[0].firstChild.data == TITLE
    assert answer("SELECT *", CSV).decode().splitlines() == ["title", TITLE]
    assert answer("ASK", JSON)["boolean"] is True
    assert str(answer("CONSTRUCT", RDFXML).value(ARTICLE, DC.title)) == TITLE


@pytest.mark.parametrize("place", ["http", "html", "linkset"])
def test_signposts_are_found(landing_page, place):
    address = f"{landing_page}.linkset" if place == "linkset" else landing_page
    found = getattr(signposting, f"find_signposting_{place}")(address).for_context(landing_page)
    assert found.citeAs.target == landing_page
    assert [author.target for author in found.authors] == ["https://orcid.org/0000-0002-1825-0097"]
    assert {item.type for item in found.items} == {"application/pdf"}
    assert "text/turtle" in {document.type for document in found.describedBy}
