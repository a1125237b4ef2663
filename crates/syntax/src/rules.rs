//! The rules that readers report.

use std::fmt::Display;

use offprint_model::Severity::{Error, Note, Warning};
use offprint_model::{Finding, INTERNAL_ERROR, Location, Rule};

macro_rules! rules {
    ($($name:ident = $id:literal, $severity:ident, $summary:literal, $explanation:literal;)*) => {
        $(
            #[doc = $summary]
            pub(crate) static $name: Rule = Rule::new($id, $severity, $summary, $explanation);
        )*
        /// Every rule that a reader reports.
        pub const RULES: &[Rule] = &[$(Rule::new($id, $severity, $summary, $explanation),)* INTERNAL_ERROR];
    };
}

rules! {
    UNREADABLE = "syntax/unreadable", Error,
    "A file or an archive can be opened and read to its end.",
    "The bytes could not be had: the file is protected, or the archive is damaged or encrypted. \
     Records before the damage are read. Fetch or pack the file again.";

    UNSUPPORTED_FORMAT = "syntax/unsupported-format", Error,
    "The input is in a format that Offprint reads.",
    "The manual's page on formats lists them. For MARCXML, Crossref XML or the like, \
     ask the repository for the same records as oai_dc. If the format was not \
     recognised, name it with --from. In a folder or an archive, such a file is only a warning.";

    ENCODING = "syntax/encoding", Warning,
    "A file is in the encoding that it declares, or else in UTF-8.",
    "Bytes that are not UTF-8 are read as Windows-1252, which is right for most files from Western \
     European programs and wrong for others. Look at the marked character, and save the file as \
     UTF-8. Until then, no fix adds, changes or removes a character outside ASCII. It is reported \
     once for each file.";

    MALFORMED = "syntax/malformed", Error,
    "A record follows the grammar of its syntax.",
    "Tags, brackets or quotes do not pair up, or something stands where it cannot. Unless the \
     finding has a fix, the record or the named part of it is not read. The records after it are.";

    TRUNCATED = "syntax/truncated", Error,
    "A file does not end in the middle of something.",
    "The download or the export stopped early. The whole records before the cut are read. \
     Fetch the file again.";

    LIMIT = "syntax/limit", Error,
    "A record stays within the limits.",
    "One record may have 64 MiB, 500,000 statements, 256 levels of nesting and 1 MiB of text from \
     XML entities. These are far beyond real records, and keep a damaged or hostile file from \
     using up the machine. A file may hold any number of records.";

    UNESCAPED = "syntax/unescaped", Error,
    "Characters that have a meaning in the syntax are escaped in text.",
    "In XML, & is written &amp; and < is written &lt;, and HTML's names such as &nbsp; do not \
     exist. In DC-Text, a quote inside a string is written \\\". Offprint reads what was meant, \
     but other programs refuse the whole file.";

    ILLEGAL_CHARACTER = "syntax/illegal-character", Error,
    "XML holds only the characters that XML 1.0 allows.",
    "Control characters, U+FFFE and U+FFFF usually come from text that was pasted from a PDF. \
     Offprint reads a form feed or a vertical tab as a space and leaves the others out, but other \
     programs refuse the whole file.";

    UNDECLARED_PREFIX = "syntax/undeclared-prefix", Error,
    "Every prefix is declared.",
    "A prefix means nothing without its namespace. A well-known one such as dc or xsi is read in \
     its usual meaning, with a warning; declarations are often lost when a record is cut out of a \
     larger file. Any other is an error.";

    MISSPELT_NAME = "syntax/misspelt-name", Warning,
    "Elements, attributes and namespaces are spelt as their specification has them.",
    "Offprint reads the name that was meant, such as resourceURI for resourceUrl. Other programs \
     pass over it, and lose its value.";

    UNREAD = "syntax/unread", Warning,
    "Everything in a record has a place in the Dublin Core model.",
    "An element, attribute, cell or stretch of text is no part of the syntax, so it is in no \
     output. It is a warning where a value may be lost, and a note where the part is usually \
     administrative.";

    MISSING_PART = "syntax/missing-part", Error,
    "An element has the attributes and the children that its format demands.",
    "A date needs its dateType, a creator its creatorName, and so on. Where the rest of the element \
     shows the value of an attribute, as a label does its URI, the fix adds it.";

    UNKNOWN_VALUE = "syntax/unknown-value", Error,
    "An attribute with a closed list has a value from that list.",
    "Other programs compare such values letter by letter. One that differs only in letter case or \
     spacing is read as the one that was meant, and fixed. It is a warning where the prose of the \
     format has the value and its schema does not, as with OpenAIRE's Handle for HANDLE.";

    MISPLACED_ELEMENT = "syntax/misplaced-element", Error,
    "An element stands where its format has it.",
    "It is outside its list, as a title without titles around it, out of order, in the wrong \
     namespace, or no part of the format. Offprint reads it all the same, or keeps its value under \
     urn:offprint:local:, but the record is not valid under its XML Schema.";

    REPEATED_ELEMENT = "syntax/repeated-element", Error,
    "An element that may stand once does not stand twice.",
    "Other programs refuse the record, or read one of the two. Offprint keeps both values.";

    EMPTY_ELEMENT = "syntax/empty-element", Warning,
    "An element that is there has a value.",
    "An empty element is read as an absent one. It is an error where its parent must have it.";

    CELL_COUNT = "syntax/cell-count", Warning,
    "A row of a table has as many cells as the header.",
    "A comma in a cell without quotes cuts the value in two, and moves every later value of the \
     row one column to the right. A missing one moves them to the left. The row is read as it \
     stands, so a title may be read as an author. Short rows are not reported in a table where \
     most rows leave out their last, empty cells.";

    LITERAL_FORM = "syntax/literal-form", Note,
    "A literal is written as one literal string in a statement of its own.",
    "The abstract model gives a literal statement exactly one string. Several are read as several \
     statements, and a plain value string on a property that SWAP defines as literal is read as a \
     literal.";

    LOCAL_FIELD = "syntax/local-field", Note,
    "A column or a DSpace field names a Dublin Core term.",
    "A field that a repository made up is kept as a property under urn:offprint:local:, followed \
     by its name. Rename it to a Dublin Core term if other systems should understand it.";

    MISSPELT_FIELD = "syntax/misspelt-field", Warning,
    "A DSpace field is spelt as DSpace has it.",
    "A heading such as dc.date.isued is one slip away from a field of DSpace. Its values are not \
     read as that field, and DSpace's batch import refuses a field that is not in its registry. \
     Rename the column. If the field is your own, ignore this rule.";

    OAI_ERROR = "syntax/oai-error", Error,
    "An OAI-PMH response holds no protocol error.",
    "The repository refused the request, and the finding quotes its reason. noRecordsMatch only \
     says that the list is empty, and is a note.";
}

/// The finding for a file or an archive whose bytes cannot be had.
pub fn unreadable(name: &str, error: &dyn Display) -> Finding {
    UNREADABLE
        .finding(format!("cannot be read: {error}"))
        .at(Location::file(name))
}
