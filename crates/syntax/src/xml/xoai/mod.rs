//! DSpace's xoai: every field of an item, and its files.

mod conditions;
mod fields;
mod files;
mod mapping;

use offprint_model::{DescriptionSet, Severity, Syntax};

use self::conditions::Conditions;
use super::node::Node;
use super::patch_values;
use super::syntax::XmlSyntax;
use crate::faults::{Fault, Faults};
use crate::rules;
use crate::translate::scholarly::identified;
use crate::translate::{Builder, Part, WORK};

pub(crate) const SYNTAX: XmlSyntax = XmlSyntax {
    syntax: Syntax::Xoai,
    is_root: |name| name.local == "metadata" && name.namespace.contains("lyncode.com/xoai"),
    read: |node, header, out| {
        let set = read(node, &mut out.faults);
        out.record(set, header.cloned(), Syntax::Xoai);
    },
    patch: Some(patch_values::patch),
};

fn read(node: Node<'_>, faults: &mut Faults) -> DescriptionSet {
    let item = Part::of(node);
    let mut builder = Builder::new(item.place());
    for licence in elements(&item, "license") {
        if field(licence, "bin").is_some_and(|text| !text.peek().is_empty()) {
            let range = licence.place().name.range().unwrap_or_default();
            let message = "the deposit licence, which is between the depositor and the repository, is not read";
            faults.push(Fault::new(&rules::UNREAD, range, message).severity(Severity::Note));
        }
        licence.skip();
    }
    let fields = fields::of_item(&item);
    let conditions = Conditions::of(&fields);
    let publishers = mapping::add(&fields, &mut builder);
    files::add(&item, &fields, &conditions, &publishers, &mut builder);
    builder.keep_unread(WORK, &item);
    identified(builder.finish())
}

/// The `name` that every `<element>` and `<field>` has.
fn name<'a>(part: &'a Part<'a>) -> &'a str {
    _ = part.attribute("name");
    part.peek_attribute("name").unwrap_or_default()
}

fn elements<'a>(parent: &'a Part<'a>, wanted: &'a str) -> impl Iterator<Item = &'a Part<'a>> {
    parent
        .all("element")
        .filter(move |element| name(element) == wanted)
}

fn field<'a>(parent: &'a Part<'a>, wanted: &str) -> Option<&'a Part<'a>> {
    parent.all("field").find(|field| name(field) == wanted)
}
