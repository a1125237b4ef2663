//! The limits past which input is refused. Files and streams of records have no size limit.

/// The size of one record, unpacked, in bytes.
pub const RECORD_BYTES: usize = 64 << 20;
/// The number of statements in one record.
pub const RECORD_STATEMENTS: usize = 500_000;
/// The depth of nesting in XML, DC-Text, JSON and SPARQL.
pub const NESTING: usize = 256;
/// The bytes of text that XML entities may produce in one record.
pub const ENTITY_BYTES: usize = 1 << 20;
