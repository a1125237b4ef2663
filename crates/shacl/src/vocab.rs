//! The terms that the compiler looks for, and those that it makes up.

macro_rules! terms {
    ($ns:literal: $($name:ident = $local:literal,)*) => {
        $(
            pub(crate) const $name: oxrdf::NamedNodeRef<'static> =
                oxrdf::NamedNodeRef::new_unchecked(concat!($ns, $local));
        )*
    };
}

pub(crate) mod sh {
    pub(crate) const NS: &str = "http://www.w3.org/ns/shacl#";

    terms! { "http://www.w3.org/ns/shacl#":
        ALTERNATIVE_PATH = "alternativePath",
        ASK = "ask",
        CONSTRAINT_COMPONENT = "ConstraintComponent",
        DEACTIVATED = "deactivated",
        DECLARE = "declare",
        FLAGS = "flags",
        IGNORED_PROPERTIES = "ignoredProperties",
        INVERSE_PATH = "inversePath",
        MESSAGE = "message",
        NAMESPACE = "namespace",
        NODE_SHAPE = "NodeShape",
        NODE_VALIDATOR = "nodeValidator",
        ONE_OR_MORE_PATH = "oneOrMorePath",
        OPTIONAL = "optional",
        PARAMETER = "parameter",
        PATH = "path",
        PREFIX = "prefix",
        PREFIXES = "prefixes",
        PROPERTY = "property",
        PROPERTY_SHAPE = "PropertyShape",
        PROPERTY_VALIDATOR = "propertyValidator",
        QUALIFIED_VALUE_SHAPE = "qualifiedValueShape",
        QUALIFIED_VALUE_SHAPES_DISJOINT = "qualifiedValueShapesDisjoint",
        SELECT = "select",
        SEVERITY = "severity",
        TARGET = "target",
        TARGET_CLASS = "targetClass",
        TARGET_NODE = "targetNode",
        TARGET_OBJECTS_OF = "targetObjectsOf",
        TARGET_SUBJECTS_OF = "targetSubjectsOf",
        VALIDATOR = "validator",
        VIOLATION = "Violation",
        ZERO_OR_MORE_PATH = "zeroOrMorePath",
        ZERO_OR_ONE_PATH = "zeroOrOnePath",
    }
}

pub(crate) mod owl {
    terms! { "http://www.w3.org/2002/07/owl#":
        CLASS = "Class",
        IMPORTS = "imports",
    }
}

/// Names that only the built-in evaluator understands. A query with one is not portable.
pub(crate) mod engine {
    pub(crate) const NS: &str = "urn:offprint:shacl:";
    /// Followed by a label, stands for a blank node of the shapes graph, which SPARQL cannot name.
    pub(crate) const BLANK: &str = "urn:offprint:shacl:blank:";

    terms! { "urn:offprint:shacl:":
        // `<focus> <focus> ?node` yields the focus nodes, and selects the graph of each.
        FOCUS = "focus",
        // `?node <fails> "n"` holds if the node does not conform to shape number n.
        FAILS = "fails",
        SHAPES_GRAPH = "shapesGraph",
    }
}
