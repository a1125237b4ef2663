//! The XML syntaxes, under any wrapper.

mod characters;
pub(crate) mod datacite;
mod description_set;
mod dspace;
pub(crate) mod eprints;
mod escidoc;
pub(crate) mod extended;
mod extent;
mod flat;
mod lexer;
mod mets;
pub(crate) mod mods;
pub(crate) mod namespaces;
mod node;
pub(crate) mod oai;
mod part;
mod patch;
mod patch_flat;
mod patch_values;
mod split;
mod syntax;
mod tree;
pub(crate) mod writer;
pub(crate) mod xoai;

use std::sync::Arc;

use offprint_model::{DescriptionSet, Entry, Header, Record, Severity, Source, Syntax};

use self::lexer::{Stop, Token};
use self::namespaces::Container;
use self::node::Node;
pub(crate) use self::split::Splitter;
pub(crate) use self::syntax::{DC_DS, DSPACE, EPRINTS_DC, ESCIDOC, XmlSyntax};
use self::tree::{Scope, Tree};
use crate::faults::{Collector, Fault, Faults, Reading};
use crate::piece::Grammar;
use crate::rewrite::Rewrite;
use crate::rules;
use crate::white_space::LineBreak;

/// An element that the splitter has cut out.
#[derive(Debug)]
struct Element {
    scope: Arc<Scope>,
    /// Whether the file ends in it.
    is_last: bool,
}

impl Grammar for Element {
    fn read(&self, source: &Arc<Source>) -> Reading {
        with_root(source, &self.scope, self.is_last, read_root)
    }

    /// Gives each record the rights that a METS document around it states.
    fn read_with_wrapper(&self, source: &Arc<Source>) -> Reading {
        with_root(source, &self.scope, self.is_last, |root, out| {
            read_root(root, out);
            mets::add_rights(root, out);
        })
    }

    fn patch(&self, text: &str, record: &Record, fixed: &DescriptionSet) -> Option<Rewrite> {
        let mut tree = Tree::new(text, &self.scope);
        tree.parse(&mut Faults::default()).ok()?;
        let root = tree.node_at(record.set.span.range()?.start)?;
        let syntax = record.syntax?;
        let patch = match self
            .scope
            .syntaxes
            .iter()
            .find(|known| known.syntax == syntax)
        {
            Some(known) => known.patch?,
            None => patch_flat::patch,
        };
        patch(root, record, fixed)
    }
}

fn read_root(root: Node<'_>, out: &mut Collector<'_>) {
    if !records(root, None, out) {
        out.refuse(unsupported(root), None);
    }
}

/// Parses an element and passes it on, or reports why it cannot be parsed.
fn with_root(
    source: &Arc<Source>,
    scope: &Scope,
    is_last: bool,
    read: impl FnOnce(Node<'_>, &mut Collector<'_>),
) -> Reading {
    let mut out = Collector::new(source);
    let mut tree = Tree::new(source.text(), scope);
    let parsed = tree.parse(&mut out.faults);
    match (parsed, tree.nodes().next()) {
        (Ok(()), Some(root)) => read(root, &mut out),
        (Ok(()), None) => {}
        (Err(stop), _) => {
            let inside = format!("<{}>", tree.open_name().unwrap_or_default());
            let fault = match stop {
                Stop::Fault(fault) => fault,
                Stop::Cut if is_last => split::truncated(source.text().trim_end().len(), &inside),
                Stop::Cut => Fault::malformed(
                    0..0,
                    format!("{inside} is not closed before the record ends"),
                ),
            };
            let in_header = |node: &Node<'_>| node.parent().is_some_and(|p| p.local() == "header");
            let id = tree
                .nodes()
                .filter(in_header)
                .find(|node| node.local() == "identifier");
            let id = id
                .map(|id| id.text(LineBreak::Uri).to_string())
                .filter(|id| !id.is_empty());
            out.refuse(fault, id.as_deref());
        }
    }
    out.finish()
}

/// Reads the records in an element, and returns whether it holds anything that is understood.
fn records(node: Node<'_>, header: Option<&Header>, out: &mut Collector<'_>) -> bool {
    match node.container() {
        Some(Container::OaiRecord) if oai::is_record(node) => {
            oai_record(node, out);
            true
        }
        Some(Container::Root(index)) => {
            (node.tree.scope.syntaxes[index].read)(node, header, out);
            true
        }
        _ if node.name().is_administrative() => {
            let holds_metadata =
                |node: &Node<'_>| node.container().is_some() || node.name().is_property();
            let unread = node.children().filter(|section| !mets::is_read(*section));
            if let Some(metadata) = unread.flat_map(Node::subtree).find(holds_metadata) {
                out.faults
                    .push(split::administrative(metadata.name_range()));
            }
            false
        }
        None if node.name().is_foreign() => {
            let mut is_read = false;
            for part in node.outermost(|node| node.container().is_some()) {
                is_read |= records(part, header, out);
            }
            is_read
        }
        container if flat::is_record(node, container) => {
            let (set, nested) = flat::read(node, &mut out.faults);
            out.record(set, header.cloned(), Syntax::DcXml);
            for child in nested {
                records(child, None, out);
            }
            true
        }
        _ => {
            node.children()
                .filter(|child| records(*child, header, out))
                .count()
                > 0
        }
    }
}

fn oai_record(record: Node<'_>, out: &mut Collector<'_>) {
    let Some(header_node) = record.child("header") else {
        return;
    };
    let header = oai::header(header_node);
    if header.identifier.is_empty() {
        let fault = Fault::malformed(header_node.name_range(), "the header has no identifier");
        out.faults.push(
            fault
                .severity(Severity::Warning)
                .help("without one, a record can be neither updated nor deleted"),
        );
    }
    if oai::is_deleted(header_node) {
        return out
            .entries
            .extend((!header.identifier.is_empty()).then_some(Entry::Deleted(header)));
    }
    let before = out.entries.len();
    let mut is_read = false;
    for child in record.children().filter(|child| child.local() != "header") {
        if child.local() == "about" {
            let message = "<about> describes the metadata and not the work, and is not read";
            let fault = Fault::new(&rules::UNREAD, child.name_range(), message);
            out.faults.push_once(fault.severity(Severity::Note));
        } else if records(child, Some(&header), out) {
            is_read = true;
        } else if is_read {
            out.faults.push(child.unread());
        }
    }
    // One identifier cannot name several records, so the later ones go by their content.
    for entry in out.entries.iter_mut().skip(before + 1) {
        if let Entry::Record(record) = entry {
            record.id = Record::id_of(&record.set, None);
            record.header = None;
        }
    }
    if !is_read {
        let metadata = record.child("metadata");
        let fault = match (
            metadata.and_then(|metadata| metadata.children().next()),
            metadata,
        ) {
            (Some(payload), _) => unsupported(payload),
            (None, Some(metadata)) if metadata.element().has_text => {
                Fault::malformed(metadata.name_range(), "the metadata is text, and not XML")
                    .help("the repository must write it without escaping it, and without CDATA")
            }
            _ => Fault::malformed(
                record.name_range(),
                "the record has no metadata, and is not marked as deleted",
            )
            .help("a deleted record has status=\"deleted\" on its header"),
        };
        out.refuse(fault, Some(&header.identifier));
    }
}

/// The refusal of an element that holds no Dublin Core.
fn unsupported(node: Node<'_>) -> Fault {
    let format = node.subtree().find_map(|node| node.name().foreign_format());
    let message = match format {
        Some(format) => format!("this is {format}, which Offprint does not read"),
        None if node.name().namespace.is_empty() => {
            format!("<{}> holds no Dublin Core record", node.element().name)
        }
        None => format!(
            "<{}> of {} holds no Dublin Core record",
            node.element().name,
            node.name().namespace
        ),
    };
    Fault::new(&rules::UNSUPPORTED_FORMAT, node.name_range(), message).help(match format {
        Some("HTML") => {
            "it may be an error page or a login page that was saved in place of the records"
        }
        _ => "export or harvest the records as Dublin Core, such as oai_dc",
    })
}

/// Whether the root element of a document that starts with `head` is that of RDF/XML.
pub(crate) fn is_rdf(head: &str) -> bool {
    let mut at = 0;
    while let Ok((token, end)) = lexer::token(head, at, &mut Vec::new()) {
        if let Token::Start { name, .. } = token {
            let name = &head[name];
            return lexer::split_name(name).1 == "RDF" || name == "rdf:Description";
        }
        at = end;
    }
    false
}
