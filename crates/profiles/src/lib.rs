//! Check, mend and crosswalk records under application profiles.

pub mod dctap;
pub mod summary;
