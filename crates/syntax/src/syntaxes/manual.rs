//! The manual's list of syntaxes.

use offprint_rdf::RdfSyntax;

use super::SYNTAXES;

/// The syntaxes as a Markdown table, for the manual's page on formats.
pub fn manual_table() -> String {
    let mut lines = vec![
        "| Syntax | Read | `--from` | `convert --to` | Edited by [`fix`](fixing.md) |".to_owned(),
        "|---|---|---|---|---|".to_owned(),
    ];
    for row in SYNTAXES {
        let syntax = row.definition;
        let from = format!("`{}`", syntax.name);
        let to = if row.writer.is_some() { &from } else { "" };
        let edited = if row.is_fixable() { "Yes" } else { "" };
        lines.push(format!(
            "| {} | {} | {from} | {to} | {edited} |",
            syntax.title, syntax.coverage
        ));
    }
    for syntax in RdfSyntax::ALL {
        let name = syntax.name();
        lines.push(format!(
            "| {syntax} | As [RDF](rdf.md) | `{name}` | `{name}` |  |"
        ));
    }
    lines.join("\n") + "\n"
}
