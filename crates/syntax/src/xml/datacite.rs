//! The root elements of DataCite XML and OpenAIRE 4.

use offprint_model::{Header, Severity, Syntax};

use super::node::Node;
use super::{XmlSyntax, patch_values};
use crate::datacite::{self, Dialect};
use crate::faults::{Collector, Fault};
use crate::rules;
use crate::translate::Part;

pub(crate) const DATACITE: XmlSyntax = XmlSyntax {
    syntax: Syntax::DataCite,
    is_root: |name| match name.local {
        "resource" => name.namespace.contains("datacite.org/schema/kernel"),
        "oai_datacite" => true,
        _ => false,
    },
    read: read_datacite,
    patch: Some(patch_values::patch),
};

pub(crate) const OPENAIRE: XmlSyntax = XmlSyntax {
    syntax: Syntax::OpenAire,
    is_root: |name| name.local == "resource" && name.namespace.contains("openaire.eu/schema/oaire"),
    read: read_openaire,
    patch: Some(patch_values::patch),
};

fn read_datacite(node: Node<'_>, header: Option<&Header>, out: &mut Collector<'_>) {
    let Some(resource) = node.subtree().find(|node| node.local() == "resource") else {
        let fault = Fault::malformed(node.name_range(), "oai_datacite holds no resource");
        let id = header.map(|header| header.identifier.as_str());
        return out.refuse(fault.help("the record belongs in its payload"), id);
    };
    let mut beside = Vec::new();
    if node.local() != "resource" {
        let is_resource = |node: &Node<'_>| node.range() == resource.range();
        let is_beside = |node: &Node<'_>| node.local() != "payload" || is_resource(node);
        beside.extend(
            node.outermost(is_beside)
                .filter(|node| !is_resource(node))
                .map(Part::of),
        );
    }
    let dialect = Dialect::of_kernel(resource.name().namespace);
    if dialect == Dialect::Kernel4 {
        check_namespace(resource, datacite::KERNEL_4, out);
    }
    let set = datacite::read(Part::of(resource), &beside, dialect, &mut out.faults);
    out.record(set, header.cloned(), Syntax::DataCite);
}

fn read_openaire(node: Node<'_>, header: Option<&Header>, out: &mut Collector<'_>) {
    check_namespace(node, datacite::OPENAIRE, out);
    let set = datacite::read(Part::of(node), &[], Dialect::OpenAire, &mut out.faults);
    out.record(set, header.cloned(), Syntax::OpenAire);
}

fn check_namespace(root: Node<'_>, right: &str, out: &mut Collector<'_>) {
    if root.name().namespace != right {
        let message = format!(
            "{} is read as if it were in the namespace {right}",
            root.element().name
        );
        let fault = Fault::new(&rules::MISSPELT_NAME, root.name_range(), message);
        let help = "correct its declaration: other programs compare it letter by letter";
        out.faults.push(fault.severity(Severity::Error).help(help));
    }
}
