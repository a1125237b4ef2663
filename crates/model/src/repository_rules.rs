//! The rules that loading and harvesting report.

use crate::{Rule, Severity};

/// The rules that a repository's findings name.
pub const RULES: &[Rule] = &[
    DUPLICATE_IDENTIFIER,
    SHARED_IDENTIFIER,
    OTHER_SOURCE,
    UNAVAILABLE,
    WITHDRAWN,
];

/// `repository/duplicate-identifier`.
pub const DUPLICATE_IDENTIFIER: Rule = Rule::new(
    "repository/duplicate-identifier",
    Severity::Error,
    "Two different records in one load must not have the same identifier",
    "A repository holds one record for each identifier. The first is stored and the second is \
     refused. If the second is a newer version, load it in a run of its own, and it replaces the \
     first. If they are different works, give each its own URI or OAI identifier.",
);

/// `repository/shared-identifier`.
pub const SHARED_IDENTIFIER: Rule = Rule::new(
    "repository/shared-identifier",
    Severity::Warning,
    "A record should have an address of its own",
    "A record with no better identifier than a DOI or an ISBN has replaced one with another title. \
     That is right if the title was corrected. If they are two chapters of one book, give each \
     its own address in dc.identifier.uri, and load both again.",
);

/// `repository/other-source`.
pub const OTHER_SOURCE: Rule = Rule::new(
    "repository/other-source",
    Severity::Warning,
    "Two sources should not use one identifier for different works",
    "Servers that were never given a name of their own all use identifiers such as \
     `oai:localhost:1`. Both records are kept. The later one gets # and the address of its source \
     added to its identifier, and is updated and deleted under that name.",
);

/// `repository/unavailable`.
pub const UNAVAILABLE: Rule = Rule::new(
    "repository/unavailable",
    Severity::Error,
    "A server can give out each record that it lists",
    "The server fails on this record, and on each page of a list that holds it. The other records \
     are fetched one by one, and every later harvest asks for this one again. Tell the server's \
     administrator: the cause is usually a character that XML cannot hold.",
);

/// `repository/withdrawn`.
pub const WITHDRAWN: Rule = Rule::new(
    "repository/withdrawn",
    Severity::Warning,
    "A withdrawn item is neither stored nor published",
    "The export marks the item as withdrawn: by DSpace's action column or withdrawn attribute, by \
     a provenance note that no reinstatement follows, or by an EPrints status other than archive. \
     It counts as deleted, and an earlier version of it is removed. `check`, `fix` and `convert` \
     still read it.",
);
