//! Flat Dublin Core that a community has extended: RIOXX, ETD-MS and `UKETD_DC`.
//!
//! Each element is the statement that it is in any Dublin Core XML. A [`Supplement`] adds its
//! attributes, and says in common terms what the format's own elements mean.

mod etd_ms;
mod patch;
mod rioxx;
mod supplement;
mod uketd;

use offprint_model::{DescriptionSet, Entry, Header, Record, Syntax};

use self::supplement::Supplement;
use super::flat;
use super::node::Node;
use super::syntax::XmlSyntax;
use crate::faults::{Collector, Faults};
use crate::flat::Builder;

pub(crate) const RIOXX: XmlSyntax = XmlSyntax {
    syntax: Syntax::Rioxx,
    is_root: |name| name.local == "rioxx",
    read: |node, header, out| read(node, header, Syntax::Rioxx, out),
    patch: Some(patch::patch),
};

pub(crate) const ETD_MS: XmlSyntax = XmlSyntax {
    syntax: Syntax::EtdMs,
    is_root: |name| name.local == "thesis" && etd_ms::is_namespace(name.namespace),
    read: |node, header, out| read(node, header, Syntax::EtdMs, out),
    patch: Some(patch::patch),
};

pub(crate) const UKETD: XmlSyntax = XmlSyntax {
    syntax: Syntax::Uketd,
    is_root: |name| name.local == "uketddc",
    read: |node, header, out| read(node, header, Syntax::Uketd, out),
    patch: Some(patch::patch),
};

fn read(root: Node<'_>, header: Option<&Header>, syntax: Syntax, out: &mut Collector<'_>) {
    let (set, nested) = description_set(root, syntax, &mut out.faults);
    let is_wrapper = set.statements().next().is_none() && !nested.is_empty();
    if !is_wrapper {
        let count = out.entries.len();
        out.record(set, header.cloned(), syntax);
        if let Some(Entry::Record(record)) = out.entries.get_mut(count) {
            keep_identifier(root, record);
        }
    }
    for child in nested {
        super::records(child, header.filter(|_| is_wrapper), out);
    }
}

/// The record in an element, and the children that hold records of their own.
fn description_set<'t>(
    root: Node<'t>,
    syntax: Syntax,
    faults: &mut Faults,
) -> (DescriptionSet, Vec<Node<'t>>) {
    let mut builder = Builder::default();
    let nested = flat::fill(root, &mut builder, faults);
    let mut supplement = Supplement::new(root, builder, faults);
    match syntax {
        Syntax::Rioxx => rioxx::add(&mut supplement),
        Syntax::EtdMs => etd_ms::add(&mut supplement, flat::is_record(root, None)),
        _ => uketd::add(&mut supplement),
    }
    (supplement.finish(), nested)
}

/// Names a record as its elements alone do, which is how repositories may hold it already.
fn keep_identifier(root: Node<'_>, record: &mut Record) {
    let has_oai_identifier = (record.header.as_ref()).is_some_and(|h| !h.identifier.is_empty());
    if !has_oai_identifier && flat::is_record(root, None) {
        let (plain, _) = flat::read(root, &mut Faults::default());
        record.id = Record::id_of(&plain, None);
    }
}
