//! What the XML reader needs to know of a syntax to find its records under any wrapper.

use offprint_model::{DescriptionSet, Header, Record, Syntax};

use super::namespaces::Name;
use super::node::Node;
use super::{description_set, dspace, escidoc, patch, patch_flat};
use crate::faults::Collector;
use crate::rewrite::Rewrite;

/// The edits that turn the record in an element into the fixed set.
type Patcher = fn(Node<'_>, &Record, &DescriptionSet) -> Option<Rewrite>;

/// A syntax whose records are known by their root element.
#[derive(Clone, Copy, Debug)]
pub(crate) struct XmlSyntax {
    /// What its records give as their syntax.
    pub(super) syntax: Syntax,
    /// Whether an element with this name holds records of it.
    pub(super) is_root: fn(Name<'_>) -> bool,
    /// Reads such an element, which may have come with an OAI-PMH header.
    pub(super) read: fn(Node<'_>, Option<&Header>, &mut Collector<'_>),
    pub(super) patch: Option<Patcher>,
}

impl XmlSyntax {
    pub(crate) fn is_fixable(&self) -> bool {
        self.patch.is_some()
    }
}

pub(crate) const EPRINTS_DC: XmlSyntax = XmlSyntax {
    syntax: Syntax::Epdcx,
    is_root: |name| name.is_description_set(),
    read: |node, header, out| {
        let (set, syntax) = description_set::read(node, &mut out.faults);
        out.record(set, header.cloned(), syntax);
    },
    patch: Some(patch::patch),
};

/// It has the root element of Eprints DC XML, and their one reader tells the two apart.
pub(crate) const DC_DS: XmlSyntax = XmlSyntax {
    syntax: Syntax::DcDs,
    ..EPRINTS_DC
};

pub(crate) const DSPACE: XmlSyntax = XmlSyntax {
    syntax: Syntax::Dspace,
    is_root: |name| {
        name.local == "dublin_core" || name.local == "dim" && name.namespace.contains("dspace")
    },
    read: |node, header, out| {
        let set = dspace::read(node, &mut out.faults);
        out.record(set, header.cloned(), Syntax::Dspace);
    },
    patch: Some(patch_flat::patch),
};

pub(crate) const ESCIDOC: XmlSyntax = XmlSyntax {
    syntax: Syntax::Escidoc,
    is_root: |name| matches!(name.local, "item" | "component" | "file") && name.is_escidoc(),
    read: escidoc::read,
    patch: Some(patch_flat::patch),
};
