"""Writes the facts that the built-in JSON-LD context of schema.org is made from.

    python vocab/schema_org_types.py schemaorg-current-https.jsonld \\
        > crates/rdf/src/parse/jsonld/schema_org.tsv

The argument is a release of the vocabulary, in any syntax of RDF.
"""

import sys

from rdflib import SDO, Graph


def main() -> None:
    vocabulary = Graph().parse(sys.argv[1])
    print("# The properties of schema.org that take no text, with the type of their strings.")
    for term in sorted(set(vocabulary.subjects(SDO.rangeIncludes))):
        ranges = set(vocabulary.objects(term, SDO.rangeIncludes))
        types = [name for kind, name in [(SDO.URL, "@id"), (SDO.Date, "Date")] if kind in ranges]
        if len(types) == 1 and SDO.Text not in ranges:
            print(term.removeprefix(str(SDO)), types[0], sep="\t")


if __name__ == "__main__":
    main()
