//! Files, folders, archives and streams, read into records on all cores.
