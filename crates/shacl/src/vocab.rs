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
    /// What the namespaces of SHACL and of its extensions start with.
    pub(crate) const FAMILY: &str = "http://www.w3.org/ns/shacl";

    terms! { "http://www.w3.org/ns/shacl#":
        ALTERNATIVE_PATH = "alternativePath",
        ASK = "ask",
        BY_TYPES = "ByTypes",
        CONDITION = "condition",
        CONSTRAINT_COMPONENT = "ConstraintComponent",
        CONSTRUCT = "construct",
        DEACTIVATED = "deactivated",
        DEBUG = "Debug",
        DECLARE = "declare",
        ENTAILMENT = "entailment",
        FILTER_SHAPE = "filterShape",
        FLAGS = "flags",
        IGNORED_PROPERTIES = "ignoredProperties",
        INTERSECTION = "intersection",
        INVERSE_PATH = "inversePath",
        MESSAGE = "message",
        NAMESPACE = "namespace",
        NODE = "node",
        NODES = "nodes",
        NODE_SHAPE = "NodeShape",
        NODE_VALIDATOR = "nodeValidator",
        OBJECT = "object",
        ONE_OR_MORE_PATH = "oneOrMorePath",
        OPTIONAL = "optional",
        ORDER = "order",
        PARAMETER = "parameter",
        PATH = "path",
        PREDICATE = "predicate",
        PREFIX = "prefix",
        PREFIXES = "prefixes",
        PROPERTY = "property",
        PROPERTY_SHAPE = "PropertyShape",
        PROPERTY_VALIDATOR = "propertyValidator",
        QUALIFIED_VALUE_SHAPE = "qualifiedValueShape",
        QUALIFIED_VALUE_SHAPES_DISJOINT = "qualifiedValueShapesDisjoint",
        RULE = "rule",
        RULES = "Rules",
        SELECT = "select",
        SEVERITY = "severity",
        SHAPE = "shape",
        SHAPE_CLASS = "ShapeClass",
        SPARQL_EXPR = "sparqlExpr",
        SUBJECT = "subject",
        TARGET = "target",
        TARGET_CLASS = "targetClass",
        TARGET_NODE = "targetNode",
        TARGET_OBJECTS_OF = "targetObjectsOf",
        TARGET_SUBJECTS_OF = "targetSubjectsOf",
        TARGET_WHERE = "targetWhere",
        THIS = "this",
        TRACE = "Trace",
        UNION = "union",
        VALIDATOR = "validator",
        VALUES = "values",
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
