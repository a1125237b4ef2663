//! MODS.

use offprint_model::Syntax;

use super::XmlSyntax;

pub(crate) const SYNTAX: XmlSyntax = XmlSyntax {
    syntax: Syntax::Mods,
    is_root: |_| false,
    read: |_, _, _| {},
    patch: None,
};
