//! The element that holds a flat XML record, and so the schema that the record answers to.

use offprint_model::{Record, Syntax};

/// What a flat record's element allows in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Container {
    /// The fifteen elements of Dublin Core in any number, as in `oai_dc`.
    SimpleDc,
    /// Any DCMI term in any number.
    QualifiedDc,
    /// What its own schema says, which may demand elements and fix their order.
    Other,
}

impl Container {
    /// The container of a record, unless it is no flat XML or its element has no schema that limits it.
    pub(crate) fn of(record: &Record) -> Option<Self> {
        if !matches!(
            record.syntax?,
            Syntax::DcXml | Syntax::Escidoc | Syntax::Rioxx | Syntax::EtdMs | Syntax::Uketd
        ) {
            return None;
        }
        let element = record
            .source
            .as_ref()?
            .text()
            .get(record.set.span.range()?)?;
        let tag = element.strip_prefix('<')?.split('<').next()?;
        let name = tag
            .split(|c: char| c.is_whitespace() || c == '>' || c == '/')
            .next()?;
        let claims_schema =
            name.contains(':') || tag.contains("xmlns=") || tag.contains("chemaLocation");
        match name.rsplit(':').next().filter(|_| claims_schema)? {
            "dc" | "simpledc" => Some(Self::SimpleDc),
            "qualifieddc" => Some(Self::QualifiedDc),
            // The schemas of Atom and METS allow anything here.
            "entry" | "xmlData" => None,
            _ => Some(Self::Other),
        }
    }
}
