//! What a file holds, in a form that is short to write down.

use std::fmt::Write;

use offprint_model::{Entry, Finding, Record, Statement, Value};
use offprint_vocab::compact;

pub(crate) const DC: &str = r#"xmlns:dc="http://purl.org/dc/elements/1.1/""#;
pub(crate) const DCTERMS: &str = r#"xmlns:dcterms="http://purl.org/dc/terms/""#;

#[derive(Debug)]
pub(crate) struct File(pub(crate) Vec<Entry>);

/// Reads a file whose name tells nothing of its format.
pub(crate) fn read(bytes: impl AsRef<[u8]>) -> File {
    File(offprint_syntax::read("file", bytes.as_ref()))
}

impl File {
    pub(crate) fn records(&self) -> Vec<&Record> {
        self.0.iter().filter_map(Entry::as_record).collect()
    }

    /// The statements of every record.
    pub(crate) fn statements(&self) -> Vec<String> {
        self.records()
            .iter()
            .flat_map(|record| record.set.statements())
            .map(line)
            .collect()
    }

    pub(crate) fn findings(&self) -> Vec<&Finding> {
        let findings = self.0.iter().flat_map(|entry| match entry {
            Entry::Record(record) => record.findings.as_slice(),
            Entry::Finding(finding) => std::slice::from_ref(finding),
            _ => &[],
        });
        findings.collect()
    }

    /// Each finding as `line:column severity rule`.
    pub(crate) fn faults(&self) -> Vec<String> {
        let fault = |finding: &Finding| {
            let place = finding.location.as_ref().unwrap();
            let (line, column) = (place.line.unwrap_or(0), place.column.unwrap_or(0));
            format!(
                "{line}:{column} {} {}",
                finding.severity,
                &finding.rule["syntax/".len()..]
            )
        };
        self.findings().into_iter().map(fault).collect()
    }
}

/// `property "literal"@en^^scheme`, or `property [<uri> #id in scheme "string"]`.
fn line(statement: &Statement) -> String {
    let mut parts = Vec::new();
    if let Value::NonLiteral(value) = &statement.value {
        parts.extend(value.uri.iter().map(|uri| format!("<{uri}>")));
        parts.extend(value.reference.iter().map(|id| format!("#{id}")));
        parts.extend(
            value
                .scheme
                .iter()
                .map(|scheme| format!("in {}", compact(scheme))),
        );
    }
    for string in statement.value.strings() {
        let mut text = format!("{:?}", string.text.as_str());
        string
            .language
            .iter()
            .for_each(|tag| write!(text, "@{tag}").unwrap());
        string
            .scheme
            .iter()
            .for_each(|scheme| write!(text, "^^{}", compact(scheme)).unwrap());
        parts.push(text);
    }
    match (compact(&statement.property), &statement.value) {
        (property, Value::Literal(_)) => format!("{property} {}", parts[0]),
        (property, Value::NonLiteral(_)) => format!("{property} [{}]", parts.join(" ")),
    }
}

/// A response to `ListRecords` that has these metadata on lines 3, 4 and so on.
pub(crate) fn response(metadata: &[&str]) -> String {
    let mut xml =
        "<OAI-PMH xmlns=\"http://www.openarchives.org/OAI/2.0/\">\n<ListRecords>\n".to_owned();
    for (number, metadata) in (1..).zip(metadata) {
        let header = format!("<header><identifier>oai:x:{number}</identifier></header>");
        writeln!(
            xml,
            "<record>{header}<metadata>{metadata}</metadata></record>"
        )
        .unwrap();
    }
    xml + "</ListRecords>\n</OAI-PMH>\n"
}

pub(crate) fn oai_dc(elements: &str) -> String {
    format!(r#"<o:dc xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/" {DC}>{elements}</o:dc>"#)
}
