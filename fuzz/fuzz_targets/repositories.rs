//! The readers of the formats of repositories. The input is the content of a record of each.

#![no_main]

const ROOTS: [(&str, &str); 6] = [
    ("eprint", "http://eprints.org/ep2/data/2.0"),
    ("metadata", "http://www.lyncode.com/xoai"),
    ("mods", "http://www.loc.gov/mods/v3"),
    ("rioxx", "http://www.rioxx.net/schema/v2.0/rioxxterms/"),
    (
        "thesis",
        "http://www.ndltd.org/standards/metadata/etdms/1.0/",
    ),
    (
        "uketddc",
        "http://naca.central.cranfield.ac.uk/ethos-oai/terms/",
    ),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (name, namespace) in ROOTS {
        let (start, end) = (
            format!("<{name} xmlns='{namespace}'>"),
            format!("</{name}>"),
        );
        let record = [start.as_bytes(), bytes, end.as_bytes()].concat();
        offprint_fuzz::read(&record, offprint_syntax::Format::Xml);
    }
});
