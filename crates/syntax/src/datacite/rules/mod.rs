//! The elements and attributes of each schema. Which of them a record must have is for its profile.

mod kernel;
mod openaire;

use super::Dialect;
use crate::translate::schema::ElementRule;

pub(super) fn of(dialect: Dialect) -> &'static ElementRule {
    match dialect {
        Dialect::Kernel2 => &kernel::KERNEL_2,
        Dialect::Kernel3 => &kernel::KERNEL_3,
        Dialect::Kernel4 => &kernel::KERNEL_4,
        Dialect::OpenAire => &openaire::RESOURCE,
    }
}
