//! Reading formats that are not Dublin Core into SWAP's entities.
//!
//! A reader takes the values out of a tree of [`Part`]s and gives them to a [`Builder`]. Whatever it
//! has not taken by the end is kept under `local:`, so no value is lost for want of a mapping.

mod agent;
mod builder;
mod part;
pub(crate) mod schema;
pub(crate) mod scholarly;
mod statements;
pub(crate) mod terms;

pub(crate) use self::agent::{Agent, AgentKind};
pub(crate) use self::builder::{Builder, EXPRESSION, Entity, Property, WORK};
pub(crate) use self::part::{Attribute, Part, Place, Scalar, Written};
pub(crate) use self::terms::Access;
